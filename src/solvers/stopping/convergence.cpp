#include "solvers/stopping/convergence.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "problem/sum_of_losses.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {
namespace {

// With `tolerance` alone no solve can end the run, but one still helps a run that is slow or stuck. This sizes it.
constexpr double kWorkingTolerance = 1e-8;
// A solve whose step cannot be taken gives up at this many tolerances. Its error only grows from there.
constexpr double kClearFailure = 2;
// A solve that was interrupted starts again, so that the run is the same, until it has been interrupted this often.
constexpr int kMostInterruptions = 2;
constexpr Index kVerySlowRun = 300;

}  // namespace

void Convergence::allocate() {
  if (examination_) return;
  if (objective_.manifold().dimension() <= kSmallDimension && LearntScaling::fits(objective_.manifold())) {
    start_ = Buffer(objective_.manifold().size());
  }
  schedule_.emplace(objective_.manifold());
  solver_.emplace(objective_, differences_);
  examination_.emplace(objective_, differences_, *solver_);
}

void Convergence::reset(const Iterate& x, Moment now) {
  evidence_ = {};
  if (!examination_) return;
  solver_->reset(x);
  examination_->reset();
  schedule_->reset(x, now);
  copy(x.values().part(0, start_.size()), start_);
  first_cost_ = x.cost;
  first_iteration_ = now.iteration;
  examined_iteration_ = -1;
  interruptions_ = 0;
}

Convergence::Finding Convergence::test(Iterate& x, Iterate& next, Moment now, State state, Algorithm& algorithm,
                                       const Controls& controls) {
  if (x.is_estimate) return Finding::kNotConverged;
  if (controls.tolerance && x.stationarity <= *controls.tolerance && algorithm.confirm(x, *controls.tolerance)) {
    evidence_ = {Evidence::Kind::kStationarity, now.iteration};
    return Finding::kConverged;
  }
  const bool is_on = controls.relative_tolerance.has_value();
  Preconditioner* const preconditioner = algorithm.preconditioner();
  if (!examination_ || !(is_on || preconditioner != nullptr) || !objective_.evaluate(x)) return Finding::kNotConverged;
  const double tolerance = controls.relative_tolerance.value_or(kWorkingTolerance);
  const auto passes = [&](const Evidence& evidence) {
    return is_on && evidence.iteration == now.iteration &&
           evidence.shows_convergence(tolerance, std::abs(first_cost_ - x.cost));
  };
  if (passes(evidence_)) return Finding::kConverged;
  if (state == State::kMoving && examined_iteration_ == now.iteration) return Finding::kNotConverged;

  const bool has_settled = is_on && (now.iteration == first_iteration_ || x.stationarity == 0 ||
                                     schedule_->has_settled(objective_, x, now, tolerance, *solver_));
  bool needs_solve = has_settled;
  if (has_settled || state != State::kMoving || objective_.problem().least_curvature > 0) {
    const Evidence evidence = evidence_without_calls(x, now.iteration, algorithm);
    if (passes(evidence)) {
      const bool is_of_model = evidence.kind == Evidence::Kind::kNewtonStep && state != State::kEnding;
      if (is_of_model && may_be_saddle(x, tolerance) && leaves_saddle(x, next, now, tolerance))
        return Finding::kBetterPoint;
      return evidence_ = evidence, Finding::kConverged;
    }
    if (evidence.kind == Evidence::Kind::kNewtonStep) needs_solve = false;
  }

  const bool is_slow = preconditioner != nullptr && schedule_->is_slow(now);
  const bool is_due = state != State::kMoving || (needs_solve && schedule_->has_waited(x, now));
  // A caller who raises a limit by a few calls at a time would never let a solve finish.
  if (state == State::kMoving && (is_slow || is_due) && ++interruptions_ > kMostInterruptions) {
    interruptions_ = 0;
    examined_iteration_ = now.iteration;
    return Finding::kNotConverged;
  }
  if (is_slow && !is_due && !LearntScaling::fits(objective_.manifold())) {
    learn_scaling(x, next, now, *preconditioner);
  } else if (is_slow || is_due) {
    if (examine(x, next, now, state, algorithm, tolerance) == Finding::kBetterPoint) return Finding::kBetterPoint;
  }
  return passes(evidence_) ? Finding::kConverged : Finding::kNotConverged;
}

// From a model's bound on its curvature, the method's own Newton step, or the forces on a set with no projection.
Evidence Convergence::evidence_without_calls(const Iterate& x, Index iteration, Algorithm& algorithm) const {
  const Problem& problem = objective_.problem();
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span tangent = scratch.vector(manifold.size());
  const bool is_bounded = problem.least_curvature > 0 && solver_->free_directions() == nullptr;
  if (is_bounded) scale(-1 / (objective_.scale() * problem.least_curvature), x.gradient, tangent);
  const bool has_step = is_bounded || algorithm.newton_step(x, tangent);
  const auto is_opaque = [](const ConstraintEntry& entry) { return !entry.set->has_projection(); };
  if (!has_step && std::ranges::none_of(problem.constraints, is_opaque)) return {};

  const Units units(manifold, x, solver_->reach(), scratch);
  if (!has_step) {
    const double force = x.gradient_norm + std::abs(x.cost - x.smooth_cost) / units.length();
    return {Evidence::Kind::kBalance, iteration, x.stationarity / force};
  }
  const Span step = scratch.vector(manifold.coordinate_size());
  manifold.to_coordinates(x, tangent, step);
  const double decrease = std::abs(manifold.inner(x, x.gradient, tangent)) / 2;
  return {Evidence::Kind::kNewtonStep,
          iteration,
          units.error(step),
          decrease,
          decrease,
          decrease <= objective_.likely_cost_noise(x)};
}

// A method's own model never curves down, but its steps are repelled by a saddle unless a symmetry or a bound holds
// them. That shows as an entry that is 0 or has never moved, or as two of one size, and only then are calls spent.
bool Convergence::may_be_saddle(const Iterate& x, double tolerance) const {
  // Rounding breaks a symmetry by less.
  constexpr double kAlike = 1e-8;
  // In squared tolerances. No saddle is worth leaving once a cost that cannot be negative has fallen so far.
  constexpr double kExactFit = 100;
  const bool is_exact_fit =
      SumOfLosses::of(objective_.problem()) != nullptr && x.cost <= kExactFit * tolerance * tolerance * first_cost_;
  if (is_exact_fit || objective_.problem().least_curvature > 0) return false;
  const ConstSpan values = x.values();
  const auto are_alike = [](double a, double b) { return std::abs(a - b) <= kAlike * std::abs(a); };
  for (Index i = 0; i < start_.size(); ++i) {
    if (values[i] == 0 || are_alike(values[i], start_[i])) return true;
    for (Index j = 0; j < i; ++j) {
      if (are_alike(std::abs(values[i]), std::abs(values[j]))) return true;
    }
  }
  return false;
}

bool Convergence::leaves_saddle(const Iterate& x, Iterate& next, Moment now, double tolerance) {
  solver_->observe(x);
  return examination_->leaves_saddle({.x = x,
                                      .next = next,
                                      .iteration = now.iteration,
                                      .progress = std::abs(first_cost_ - x.cost),
                                      .budget = {now.calls, tolerance},
                                      .is_start = false,
                                      .may_step = false,
                                      .may_escape = true});
}

Convergence::Finding Convergence::examine(const Iterate& x, Iterate& next, Moment now, State state,
                                          Algorithm& algorithm, double tolerance) {
  Preconditioner* const preconditioner = algorithm.preconditioner();
  const bool is_moving = state == State::kMoving;
  const bool may_step = objective_.terms().empty() && (is_moving ? preconditioner != nullptr : state == State::kStuck);
  const double largest_error = is_moving ? tolerance * (may_step ? Examination::kShortStep : kClearFailure) : kInfinity;
  const Index calls_before = objective_.meter().evaluations;
  solver_->observe(x);
  const Examination::Outcome outcome = examination_->examine({
      .x = x,
      .next = next,
      .iteration = now.iteration,
      .progress = std::abs(first_cost_ - x.cost),
      .budget = {now.calls, tolerance, schedule_->softness(), largest_error, may_step, !is_moving, preconditioner},
      .is_start = now.iteration == first_iteration_,
      .may_step = may_step,
      .may_escape = state != State::kEnding,
  });
  interruptions_ = 0;
  evidence_ = outcome.evidence;
  // A short step proves no more than the differences that gave the gradient can see.
  if (evidence_.kind == Evidence::Kind::kNewtonStep && evidence_.error < objective_.resolution()) {
    if (evidence_.shows_convergence(tolerance, std::abs(first_cost_ - x.cost)) && objective_.resolution() > tolerance) {
      evidence_.kind = Evidence::Kind::kRounding;
    }
    evidence_.error = objective_.resolution();
  }
  examined_iteration_ = now.iteration;
  if (preconditioner != nullptr) preconditioner->adopt(solver_->scaling());
  if (!std::isnan(outcome.error)) {
    schedule_->record_solve(
        x, now, objective_.meter().evaluations - calls_before, outcome.error / tolerance,
        solver_->scaling().is_whole() || (schedule_->is_slow(now) && LearntScaling::fits(objective_.manifold())));
  }
  return outcome.has_moved ? Finding::kBetterPoint : Finding::kNotConverged;
}

// The diagonal is sought at once if the gradient hints at one. Otherwise only a very slow run pays for the search, and
// none on a bounded manifold, whose entries all have one unit. There it also changes as the point turns, and so suits
// only a method that makes many short steps.
void Convergence::learn_scaling(const Iterate& x, Iterate& probe, Moment now, Preconditioner& preconditioner) {
  const Manifold& manifold = objective_.manifold();
  const bool is_hinted = LearntScaling::is_uneven(x.gradient_coordinates(), manifold.dimension());
  if (manifold.has(kCompact) ? is_hinted && 2 * now.iteration >= now.calls : is_hinted || now.calls >= kVerySlowRun) {
    Scratch scratch;
    solver_->observe(x);
    NewtonSystem system = solver_->system_at(x, probe, scratch);
    solver_->learn_scaling(system, &preconditioner);
    preconditioner.adopt(solver_->scaling());
  }
  interruptions_ = 0;
  schedule_->record_scaling(now);
}

}  // namespace rmopt
