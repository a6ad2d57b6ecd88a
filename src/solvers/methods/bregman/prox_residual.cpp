#include "solvers/methods/bregman/prox_residual.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

double ProxResidual::start(const Iterate& x) {
  const double length = objective_.length_scale(x);
  // The value of the terms over a length stands for the subgradient, which only a solve could give.
  const double force = x.gradient_norm + std::abs(x.cost - x.smooth_cost) / length;
  const double step = 0.25 * length / force;
  prox_.reset();
  cautious_step_ = step > 0 && std::isfinite(step) ? step : 1;
  return cautious_step_;
}

void ProxResidual::measure(Iterate& x, double step, double accuracy) {
  const double residual = prox_.solve(x, x.gradient, step, accuracy);
  step_ = step;
  x.stationarity = objective_.terms().empty() ? x.gradient_norm : residual;
  prox_.report(x);
}

const TangentProx& ProxResidual::solve_again(const Iterate& x, double step, double accuracy) {
  spare_.reset(x.multiplier);
  spare_.solve(x, x.gradient, step, accuracy);
  return spare_;
}

bool ProxResidual::confirm(const Iterate& x, double threshold) {
  if (objective_.terms().empty()) return true;
  // No step may be so short that rounding alone fails the test.
  const double step = std::max(cautious_step_, 100 * kEpsilon * objective_.length_scale(x) / threshold);
  if (!(step < step_)) return true;
  spare_.reset(x.multiplier);
  return spare_.solve(x, x.gradient, step) <= threshold;
}

Secant ProxResidual::secant(const Iterate& x, ConstSpan direction, const Iterate& next, Span change) {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  if (change.data() == nullptr) change = scratch.vector(manifold.size());
  // At x, the gradient and the multiplier add up to −v / step.
  const bool has_terms = !objective_.terms().empty();
  ConstSpan old_force = has_terms ? prox_.direction() : ConstSpan(x.gradient);
  if (!manifold.has(kEuclideanMetric)) {
    const Span carried = scratch.vector(manifold.size());
    manifold.transport(x, next, direction, carried);
    manifold.transport(x, next, old_force, change);
    direction = carried;
    old_force = change;
  }
  combine(1, next.gradient, has_terms ? 1 / step_ : -1, old_force, change);
  prox_.add_multiplier_gradient(next, change);
  const double t = next.step_size;
  Secant secant{t * t * manifold.inner(next, direction, direction), t * manifold.inner(next, direction, change),
                manifold.inner(next, change, change)};
  cautious_step_ = std::fmin(1.02 * cautious_step_, std::sqrt(secant.ss / secant.yy));
  // A change of force on an entry that the prox holds still moves nothing, and must not shorten the step.
  if (has_terms && manifold.has(kEuclideanMetric)) {
    prox_.keep_free_part(change);
    secant.yy = squared_norm(change);
  }
  return secant;
}

double ProxResidual::longest_step(const Iterate& x) const {
  return objective_.terms().empty() ? kInfinity : 1e4 * objective_.length_scale(x) / norm(x.multiplier);
}

}  // namespace rmopt
