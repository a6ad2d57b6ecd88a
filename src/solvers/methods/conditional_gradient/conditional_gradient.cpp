#include "solvers/methods/conditional_gradient/conditional_gradient.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

Options ConditionalGradient::options() {
  return StepRule::options() + Subproblem::options() +
         Options{
             Option::real("gap_tolerance", 0, kNonnegative,
                          "Stop when the gap is at most this; 0 is off. A gap that may be understated counts as "
                          "converged only if the stationarity agrees.",
                          Unit::kCost),
             Option::flag(
                 "safeguard", true,
                 "Once a step fails, add a proximal term to the subproblem and go on with proximal gradient steps."),
             Option::real("shortest_step", 1e-3, {0, 1, true, true}, "To the safeguard, a shorter step has failed."),
             Option::integer("patience", 50, 1, kUnlimited,
                             "To the safeguard, Armijo or adaptive steps have also failed if so many of them do not "
                             "halve the stationarity."),
         };
}

ConditionalGradient::ConditionalGradient(Objective& objective, const Settings& settings, bool is_accelerated)
    : Algorithm(objective),
      subproblem_(objective, settings),
      rule_(objective, settings, subproblem_),
      has_safeguard_(settings.flag("safeguard") && subproblem_.can_restrict()),
      shortest_step_(has_safeguard_ ? settings.real("shortest_step") : 0),
      patience_(settings.integer("patience")),
      gap_tolerance_(settings.real("gap_tolerance")),
      whole_(subproblem_.new_direction()),
      restricted_(subproblem_.new_direction()),
      probe_(subproblem_.new_direction()) {
  if (is_accelerated) momentum_.emplace(objective, subproblem_);
  if (has_safeguard_ && Takeover::applies_to(objective.problem())) takeover_.emplace(objective);
}

void ConditionalGradient::start(Iterate& x) {
  subproblem_.reset();
  rule_.reset();
  estimates_.reset();
  if (takeover_) takeover_->reset();
  iteration_ = 0;
  is_restricted_ = false;
  milestone_ = kInfinity;
  milestone_iteration_ = 0;
  proximal_step_ = 0.5 * reaching_step(x);
  curvature_ = 0;
}

// The proximal step under which the forces at x would move it by half its size.
double ConditionalGradient::reaching_step(const Iterate& x) const {
  return 0.5 * objective_.length_scale(x) / std::max({x.gradient_norm, subproblem_.term_force(x), 1e-150});
}

void ConditionalGradient::measure(Iterate& x) {
  Algorithm::measure(x);
  if (x.cost == -kInfinity) return;
  if (is_taken_over()) {
    takeover_->measure(x);
    x.statistics = {x.stationarity * objective_.length_scale(x), 1};
    return;
  }
  subproblem_.solve(x, x.gradient, whole_, is_restricted_);
  x.stationarity = subproblem_.solve_restricted(x, proximal_step_, whole_, restricted_);
  subproblem_.write_prox_point(x, x.prox_point);
  x.statistics[kGap] = is_restricted_ ? subproblem_.gap(whole_, restricted_) : std::abs(whole_.slope);
  x.statistics[kRestricted] = is_restricted_ ? 1 : 0;
}

// The residual is understated by a step far beyond the inverse curvature, and lost to rounding with a tiny one.
bool ConditionalGradient::confirm(Iterate& x, double threshold) {
  if (is_taken_over() && takeover_->has_started()) return takeover_->confirm(x, threshold);
  const double longest = reaching_step(x);
  const double step = std::clamp(std::min(proximal_step_, 1 / curvature_), 1e-6 * longest, longest);
  if (step == proximal_step_) return true;
  const double rounding = 16 * kEpsilon * objective_.length_scale(x) / step;
  return subproblem_.solve_restricted(x, step, whole_, probe_) <= threshold + rounding;
}

StepResult ConditionalGradient::step(Iterate& x, Iterate& next) {
  if (gap_tolerance_ > 0 && x.statistics[kGap] <= gap_tolerance_) {
    const double allowed = gap_tolerance_ / objective_.length_scale(x);
    if (subproblem_.is_exact() || (x.stationarity <= allowed && confirm(x, allowed))) return {StopReason::kConverged};
    if (!has_safeguard_) return {StopReason::kSmallChange, "the gap is within gap_tolerance, but may be understated"};
  }
  const Direction* taken = is_restricted_ ? nullptr : take_paper_step(x, next);
  if (taken == nullptr && has_safeguard_) {
    is_restricted_ = true;
    if (takeover_ && !takeover_->has_started()) measure(x);
    if (takeover_) return takeover_->step(x, next);
    taken = take_restricted_step(x, next);
  }
  if (taken == nullptr) {
    if (has_safeguard_ || !subproblem_.can_restrict()) return kSearchFailed;
    return {StopReason::kStalled, "no step towards the subproblem's answer lowers the cost; turn the safeguard on"};
  }
  if (momentum_ && !is_restricted_) momentum_->commit();
  is_restricted_ = is_restricted_ || (has_safeguard_ && is_creeping(x, next));
  learn_curvature(x, *taken, next);
  ++iteration_;
  return kMoved;
}

// Steps that succeed can still zigzag for ever, since none but a whole one ends on a face of the set or a kink of h.
bool ConditionalGradient::is_creeping(const Iterate& x, const Iterate& next) {
  if (x.stationarity <= milestone_ / 2) {
    milestone_ = x.stationarity;
    milestone_iteration_ = iteration_;
  }
  return next.step_size < shortest_step_ || (rule_.descends() && iteration_ - milestone_iteration_ >= patience_);
}

// A mean of old gradients may point uphill, and then a rule that looks at the cost takes the step of Algorithm 1.
const Direction* ConditionalGradient::take_paper_step(const Iterate& x, Iterate& next) {
  const Direction* averaged = momentum_ ? momentum_->propose(x, iteration_) : nullptr;
  if (averaged != nullptr && rule_.take(x, *averaged, iteration_, next) &&
      (next.step_size >= shortest_step_ || !rule_.descends())) {
    return averaged;
  }
  return rule_.take(x, whole_, iteration_, next) ? &whole_ : nullptr;
}

const Direction* ConditionalGradient::take_restricted_step(const Iterate& x, Iterate& next) {
  if (rule_.search(x, restricted_, next)) return &restricted_;
  // A curvature from far away can make the step too short to move the point.
  const double step = 1e-3 * reaching_step(x);
  if (proximal_step_ >= 1e-3 * step) return nullptr;
  subproblem_.solve_restricted(x, step, whole_, probe_);
  return rule_.search(x, probe_, next) ? &probe_ : nullptr;
}

// A term that is linear in the array still curves along the manifold, and where f is flat that is all the curvature.
Secant ConditionalGradient::secant_with_terms(const Iterate& x, const Direction& taken, const Iterate& next) const {
  if (objective_.terms().empty()) return secant_of_step(manifold_, x, taken.tangent, next);
  Scratch scratch;
  const Span s = scratch.vector(manifold_.size());
  const Span y = scratch.vector(manifold_.size());
  subproblem_.total_gradient(x, s);
  manifold_.transport(x, next, s, s);
  subproblem_.total_gradient(next, y);
  subtract(y, s, y);
  manifold_.transport(x, next, taken.tangent, s);
  scale(next.step_size, s, s);
  return {manifold_.inner(next, s, s), manifold_.inner(next, s, y), manifold_.inner(next, y, y)};
}

void ConditionalGradient::learn_curvature(const Iterate& x, const Direction& taken, const Iterate& next) {
  const Secant secant = secant_with_terms(x, taken, next);
  if (const double latest = std::sqrt(secant.yy / secant.ss); std::isfinite(latest)) {
    curvature_ = std::max(latest, 0.9 * curvature_);
  }
  // In a linear space a projection is sound however far out the step ends.
  const double longest = reaching_step(next);
  const double estimate = estimates_.next(secant, std::min(4 * proximal_step_, longest));
  proximal_step_ = std::min(estimate, manifold_.has(kFlat) ? 1e6 * longest : longest);
}

}  // namespace rmopt
