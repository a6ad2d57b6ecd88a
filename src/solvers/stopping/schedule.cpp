#include "solvers/stopping/schedule.hpp"

#include <algorithm>
#include <bit>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

constexpr Index kLooksPerRun = 20;
// In tolerances. A solve from here covers the rest of the way as quickly as the method would.
constexpr double kSettledMove = 100;
// A point that is heading for the origin is measured against this part of its earlier size.
constexpr double kVanishingPoint = 1e-3;
// So solves that decide nothing take at most a quarter of the calls.
constexpr Index kCallsPerSolveCall = 3;
// A large problem that has taken this many calls is worth the twenty that find its diagonal.
constexpr Index kSlowLargeRun = 150;

}  // namespace

// A small problem is slow once its whole Hessian would be a small part of its calls.
TestSchedule::TestSchedule(const Manifold& manifold)
    : calls_of_a_slow_run_(LearntScaling::fits(manifold) ? kCallsPerProduct * manifold.dimension() + kSmallDimension
                                                         : kSlowLargeRun),
      mark_(Buffer::uninitialised(manifold.size())) {}

void TestSchedule::reset(const Iterate& x, Moment now) {
  copy(x.values(), mark_);
  mark_cost_ = x.cost;
  mark_stationarity_ = x.stationarity;
  mark_iteration_ = now.iteration;
  has_settled_ = false;
  softness_ = {};
  ready_at_ = 0;
  slow_at_ = now.calls + calls_of_a_slow_run_;
  promising_stationarity_ = 0;
}

bool TestSchedule::has_settled(const Objective& objective, const Iterate& x, Moment now, double tolerance,
                               NewtonSolver& solver) {
  // A method that converges faster than linearly can arrive between two looks.
  const double fall = std::min(x.stationarity / mark_stationarity_, 1.0);
  if (now.iteration - mark_iteration_ < 1 + mark_iteration_ / kLooksPerRun && !(fall < tolerance * kSettledMove)) {
    return has_settled_;
  }
  solver.observe(x);
  const double size = std::max(norm(x.values()), kVanishingPoint * norm(solver.reach().entries()));
  const double moved = distance(x.values(), mark_);
  if (now.iteration >= static_cast<Index>(std::bit_ceil(static_cast<std::uint64_t>(mark_iteration_ + 1))))
    softness_ = {0, softness_[0]};
  // With terms or sets the stationarity leaves out the forces that drive a move.
  if (objective.manifold().has(kEuclideanMetric) && solver.free_directions() == nullptr && mark_stationarity_ > 0) {
    softness_[0] = std::max(softness_[0], moved / mark_stationarity_);
  }
  has_settled_ =
      fall * moved <= kSettledMove * tolerance * size || std::abs(mark_cost_ - x.cost) <= objective.cost_noise(x);
  copy(x.values(), mark_);
  mark_cost_ = x.cost;
  mark_stationarity_ = x.stationarity;
  mark_iteration_ = now.iteration;
  return has_settled_;
}

bool TestSchedule::has_waited(const Iterate& x, Moment now) const {
  return now.calls >= ready_at_ || x.stationarity <= promising_stationarity_;
}

void TestSchedule::record_solve(const Iterate& x, Moment now, Index calls, double shortfall, bool was_direct) {
  ready_at_ = now.calls + std::max(kCallsPerSolveCall * calls, now.calls / kLooksPerRun + 1);
  promising_stationarity_ = shortfall > 1 ? x.stationarity / (2 * shortfall) : 0;
  // The Hessian of a hard problem changes, and is renewed at the same price.
  if (was_direct) slow_at_ = now.calls + kCallsPerSolveCall * calls + 1;
}

void TestSchedule::record_scaling(Moment now) { slow_at_ = 2 * now.calls; }

}  // namespace rmopt
