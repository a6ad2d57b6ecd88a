#include "solvers/sampling/stochastic.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/loop/common_options.hpp"

namespace rmopt {

Options StochasticAlgorithm::options() {
  return Sampler::options() +
         Options{
             Option::integer("check_interval", kAutomatic, 0, kUnlimited,
                             "Iterations between evaluations of a whole finite sum, which alone can show convergence; "
                             "0 is never. Automatic is ten passes over the data."),
             with_default(common_options(), "relative_tolerance", {.real = 1e-4}),
         };
}

StochasticAlgorithm::StochasticAlgorithm(Objective& objective, const Settings& settings)
    : Algorithm(objective),
      sampler_(objective.problem(), settings),
      check_interval_(settings.optional_integer("check_interval")
                          .value_or(10 * (objective.problem().sample_count > 0 ? sampler_.batches_per_pass() : 100))),
      batch_(manifold_.size()),
      trial_(manifold_.size()),
      output_(manifold_) {
  Index size = 0;
  for (const TermEntry& term : objective.terms()) size += term.output_size();
  output_.prox_point = Buffer(size > 0 ? size : manifold_.size());
  output_.multiplier = Buffer(size);
}

void StochasticAlgorithm::start(Iterate& x) {
  sampler_.reset();
  iteration_ = 0;
  batch_is_used_ = true;
  batch_.evaluate_at_start(objective_, sampler_.batch(), x);
  climbs_ = gradient_climbs(x);
}

// With no search, nothing else would notice a gradient of the wrong sign, and the run would converge to a maximum. Only
// a finite sum is tried, since a stream's callback need not give the same cost twice.
bool StochasticAlgorithm::gradient_climbs(const Iterate& x) {
  const double length = objective_.length_scale(x);
  const double h = 1e-6 * length;
  const double predicted = 2 * h * batch_.gradient_norm;
  const double noise = kEpsilon * (std::abs(batch_.cost) + length * norm(batch_.euclidean_gradient));
  if (objective_.problem().sample_count == 0 || !(predicted > 1e3 * noise)) return false;
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold_);
  const auto cost_at = [&](double t) {
    double cost = kNaN;
    const bool has_value = manifold_.retract(x, batch_.gradient, t / batch_.gradient_norm, y) &&
                           objective_.evaluate_batch(y, sampler_.batch(), cost, {});
    return has_value ? cost : kNaN;
  };
  // Beside a minimum or a kink the cost rises both ways, which is no fault of the gradient.
  return cost_at(-h) > batch_.cost + 0.1 * predicted && cost_at(h) < batch_.cost - 0.1 * predicted;
}

StepResult StochasticAlgorithm::step(Iterate& x, Iterate& next) {
  constexpr int kMaxHalvings = 1100;  // The range of a double, since a gradient can grow by as much.
  constexpr int kMaxEvaluations = 60;
  if (climbs_) return {StopReason::kStalled, "the cost of the first batch rises against its gradient"};
  if (std::exchange(batch_is_used_, false)) sampler_.advance();
  for (int halvings = 0, evaluations = 0; halvings < kMaxHalvings && evaluations < kMaxEvaluations; ++halvings) {
    if (!move(x, batch_, std::ldexp(1.0, -halvings), next)) continue;
    ++evaluations;
    if (!estimate(next, trial_)) continue;
    std::swap(batch_, trial_);
    batch_is_used_ = true;
    ++iteration_;
    return kMoved;
  }
  return {StopReason::kStalled, "the batch objective has no value after even the shortest step"};
}

void StochasticAlgorithm::adopt(const Estimate& estimate, Iterate& x) const {
  x.known = Iterate::Known::kNothing;
  x.is_estimate = true;
  x.smooth_cost = estimate.cost;
  x.cost = estimate.cost + objective_.term_cost(x.values(), &x.violation);
  copy(estimate.euclidean_gradient, x.euclidean_gradient);
  copy(estimate.gradient, x.gradient);
  x.gradient_norm = estimate.gradient_norm;
}

void StochasticAlgorithm::measure(Iterate& x) {
  const bool is_due = iteration_ == 0 || (check_interval_ > 0 && iteration_ % check_interval_ == 0);
  if (!(is_due && objective_.problem().has_exact_objective() && objective_.evaluate(x))) adopt(batch_, x);
  describe(x);
}

const Iterate* StochasticAlgorithm::output(const Iterate& x, bool may_evaluate) {
  const Iterate* whole =
      x.is_estimate && objective_.problem().has_exact_objective() ? report(x, x.step_size, may_evaluate) : nullptr;
  return whole != nullptr ? whole : &x;
}

const Iterate* StochasticAlgorithm::report(Point point, double step_size, bool may_evaluate) {
  if (!may_evaluate) return nullptr;
  copy(point, output_.rewrite());
  output_.step_size = step_size;
  if (!(objective_.problem().has_exact_objective() && objective_.evaluate(output_))) {
    if (!estimate(output_, trial_)) return nullptr;
    adopt(trial_, output_);
  }
  describe(output_);
  return &output_;
}

double StochasticAlgorithm::batch_curvature(const Iterate& x) {
  return largest_batch_curvature(objective_, sampler_.batch(), x, batch_, trial_);
}

// A step only decays, so a start that is small beside the solution must not hold it down if the curvature lasts.
bool StochasticAlgorithm::is_quadratic_along(const Iterate& x, double step) {
  if (!manifold_.has(kFlat) || !std::isfinite(step)) return false;
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold_);
  if (!manifold_.retract(x, batch_.gradient, -step, y) || !estimate(y, trial_)) return false;
  const double gain = (batch_.cost - trial_.cost) / (step * batch_.gradient_norm * batch_.gradient_norm);
  return gain > 0.4 && trial_.gradient_norm < batch_.gradient_norm;
}

double StochasticAlgorithm::safe_gradient_step(const Iterate& x) {
  double step = 1 / batch_curvature(x);
  const double opening = opening_step(x, batch_.gradient_norm);
  if (opening < step && !is_quadratic_along(x, step)) step = opening;
  return std::isfinite(step) ? step : 1;
}

}  // namespace rmopt
