#include "solvers/stopping/examination.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/stopping/weak_kinks.hpp"

namespace rmopt {
namespace {

// Steps below the rounding in f go on for as long as each is this much shorter than all before it.
constexpr double kStillShrinking = 0.9;
// A step that gains nothing, and yet moves the point or an entry by this part of its size, lies on a plateau.
constexpr double kLongStep = 1e-3;
// A step that leaves more of the gradient than this has met a singular Hessian, and understates the error.
constexpr double kNewtonContraction = 0.1;
// A method that may raise the cost can come back to a saddle. After so many times it is left there, not converged.
constexpr int kMostReturns = 3;

}  // namespace

Examination::Examination(Objective& objective, Differences& differences, NewtonSolver& solver)
    : objective_(objective), differences_(differences), solver_(solver), probe_(objective.manifold()) {}

Examination::Outcome Examination::examine(const Case& c) {
  const Edges& edges = solver_.edges();
  if (c.may_escape && solver_.free_directions() == nullptr &&
      (edges.bring_back(c.x, c.next) || (c.may_step && edges.push_out(c.x, c.next)))) {
    return {{}, true};
  }

  Scratch scratch;
  NewtonSystem system = solver_.system_at(c.x, probe_, scratch);
  // Nearly every start is far from a solution, which one product shows.
  if (c.is_start && !c.budget.is_last_resort &&
      system.units().error(solver_.glance(system, scratch).step) > kShortStep * c.budget.tolerance) {
    return {};
  }
  NewtonStep newton = solver_.solve(system, c.budget, scratch);
  const Outcome outcome = judge(c, system, newton);
  solver_.commit(newton);
  return outcome;
}

bool Examination::leaves_saddle(const Case& c) {
  Scratch scratch;
  NewtonSystem system = solver_.system_at(c.x, probe_, scratch);
  NewtonStep newton = solver_.solve(system, c.budget, scratch);
  NewtonMove move(objective_, differences_, system, c.next);
  return leaves_saddle(c, system, newton, move);
}

Examination::Outcome Examination::judge(const Case& c, NewtonSystem& system, NewtonStep& newton) {
  const double tolerance = c.budget.tolerance;
  NewtonMove move(objective_, differences_, system, c.next);
  Evidence here = weigh(system, newton, c.iteration);
  const double error = here.error;
  const bool is_short = newton.is_finished && error <= kShortStep * tolerance;
  const auto passes = [&] { return here.shows_convergence(tolerance, c.progress); };
  if (!passes()) here.gains_nothing = move.is_rounding(here.decrease, error <= tolerance || c.budget.is_last_resort);
  if ((is_short || here.gains_nothing) && leaves_saddle(c, system, newton, move)) {
    returns_ += c.x.cost > std::exchange(escaped_to_, c.next.cost) ? 1 : 0;
    return {{}, returns_ <= kMostReturns, error};
  }

  // A step that fails the test is not wasted.
  const bool is_futile = here.gains_nothing && !(error < kStillShrinking * least_error_);
  const bool may_step = c.may_step && (c.budget.preconditioner != nullptr || is_short || here.gains_nothing);
  if (may_step && (!passes() || newton.is_delicate) && !is_futile && move.follow(newton)) {
    Evidence there;
    if (is_short && c.next.step_size == 1)
      there = newton.is_delicate ? solve_at_next(c) : left_after_step(c, system, newton, here);
    least_error_ = here.gains_nothing ? std::min(least_error_, error) : kInfinity;
    return {there, true, error};
  }

  // On the side of a curved valley the curvature along it is too high, so its floor must be seen too.
  if (is_short && newton.is_delicate && (passes() || c.budget.is_last_resort) && move.go_to_end(newton)) {
    const Evidence there = solve_at_next(c);
    here = {there.kind, c.iteration, here.error + there.error, here.decrease + there.decrease,
            here.cost_error + there.decrease};
    here.gains_nothing = move.is_rounding(here.decrease, !passes());
  }
  // At an exact fit that is not isolated, the rounding in the Hessian promises more than the whole cost. No part of
  // such a step has lowered it, and the promise is lost in the rounding of the run's progress.
  const bool is_empty_promise =
      may_step && is_short && c.budget.is_last_resort && here.decrease <= objective_.cost_precision() * c.progress;
  if (here.kind == Evidence::Kind::kNewtonStep && !passes() && may_be_at_floor(c, newton, here) &&
      (is_empty_promise || move.is_rounding(here.decrease, true))) {
    if (c.may_step && system.units().largest_move(newton.step) > kLongStep && move.leave_plateau(newton)) {
      return {{}, true, error};
    }
    here.kind = Evidence::Kind::kRounding;
  }
  return {here, false, error};
}

// The Newton system has a spring for each row of a box. Where rows are nearly parallel it is far too soft, and
// understates the distance to them all.
Evidence Examination::weigh(const NewtonSystem& system, const NewtonStep& newton, Index iteration) const {
  const FreeDirections* free = solver_.free_directions();
  double error = system.units().error(newton.step) + newton.hidden_error;
  if (free != nullptr) error += system.units().error(free->gap()) + free->breach();
  const auto is_box = [](const TermEntry& entry) { return entry.term->is_indicator(); };
  if (newton.is_finished && std::ranges::any_of(objective_.terms(), is_box)) {
    Scratch scratch;
    error = std::max(error, HeldRows(objective_, system, scratch).error());
  }
  return {newton.is_finished ? Evidence::Kind::kNewtonStep : Evidence::Kind::kNone,
          iteration,
          error,
          newton.decrease,
          newton.decrease + (free != nullptr ? std::abs(free->excess_cost()) : 0),
          newton.decrease <= objective_.likely_cost_noise(system.point())};
}

Evidence Examination::solve_at_next(const Case& c) {
  Scratch scratch;
  copy(c.x.multiplier, c.next.multiplier);
  NewtonSystem system = solver_.system_at(c.next, probe_, scratch);
  const NewtonStep newton = solver_.solve(system, c.budget, scratch);
  return weigh(system, newton, c.iteration + 1);
}

// The gradient at the end of a short step shows how much of the error is left, with no further call.
Evidence Examination::left_after_step(const Case& c, const NewtonSystem& system, const NewtonStep& newton,
                                      const Evidence& before) {
  if (solver_.free_directions() != nullptr) return {};
  Scratch scratch;
  const Span gradient = scratch.vector(system.size());
  const Span step = scratch.vector(system.size());
  solver_.precondition(system, c.budget, system.gradient(), step);
  const double first = system.inner(system.gradient(), step);
  objective_.manifold().to_coordinates(c.next, c.next.gradient, gradient);
  system.project(gradient);
  solver_.precondition(system, c.budget, gradient, step);
  const Units& units = system.units();
  const double plain =
      system.over_rounding(gradient, gradient) > 1 ? units.norm(gradient) / units.norm(system.gradient()) : 0;
  const double left = std::max({std::sqrt(system.inner(gradient, step) / first), plain, newton.residual});
  if (!(left <= kNewtonContraction)) return {};
  const double hidden = system.over_rounding(gradient, step) > 1 ? c.budget.softness * units.norm(gradient) : 0;
  const double error =
      std::max(left * before.error, solver_.scaling().is_whole() ? units.error(step) : units.error(hidden));
  const double decrease = left * left * before.decrease;
  return {Evidence::Kind::kNewtonStep,
          c.iteration + 1,
          error,
          decrease,
          decrease,
          before.gains_nothing || decrease <= objective_.likely_cost_noise(c.next)};
}

// A direct solve sees any negative curvature. A large problem is searched if the user gave a Hessian, or if the start
// was stationary, since a run that has moved ends at a saddle only by symmetry.
bool Examination::leaves_saddle(const Case& c, NewtonSystem& system, NewtonStep& newton, NewtonMove& move) {
  if (!c.may_escape || !newton.is_finished) return false;
  if (system.free_directions() != nullptr) {
    return solver_.scaling().is_whole() &&
           leave_saddle_among_kinks(objective_, system, newton.escape, c.budget.tolerance, move);
  }
  if (!solver_.scaling().is_whole() && (c.is_start || (objective_.has_hessian() && !objective_.problem().is_model))) {
    look_for_escape(system, std::max(kSmallDimension, c.budget.calls / 2), newton.escape);
  }
  return newton.escape.curvature < 0 && move.follow(newton.escape);
}

// A method that cannot be given the step has shown nothing by being stuck, unless the step is short. And a cost whose
// rounding is a fair part of all that the run has gained has broken down, rather than reached its floor. No
// rounding in f excuses a violated constraint.
bool Examination::may_be_at_floor(const Case& c, const NewtonStep& newton, const Evidence& evidence) const {
  const FreeDirections* free = solver_.free_directions();
  if (free != nullptr && free->breach() > c.budget.tolerance) return false;
  if (!c.may_step)
    return (c.budget.is_last_resort || newton.is_rounding) && evidence.error <= kShortStep * c.budget.tolerance;
  return evidence.error <= kLongStep || evidence.decrease <= std::sqrt(objective_.cost_precision()) * c.progress;
}

}  // namespace rmopt
