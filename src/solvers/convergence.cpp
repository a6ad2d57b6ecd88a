#include "solvers/convergence.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

bool Convergence::has_converged(Iterate& x, Index iteration, Algorithm& algorithm, const Controls& controls,
                                bool is_final) {
  if (x.is_estimate) return false;
  const double absolute = controls.tolerance.value_or(0);
  if (x.stationarity <= absolute) return algorithm.confirm(x, absolute);
  return controls.relative_tolerance &&
         passes_relative_test(x, iteration, algorithm, *controls.relative_tolerance, is_final) &&
         algorithm.confirm(x, *controls.relative_tolerance * scale_);
}

bool Convergence::passes_relative_test(Iterate& x, Index iteration, const Algorithm& algorithm, double tolerance,
                                       bool is_final) {
  const bool is_due = measured_iteration_ < 0 || is_final || x.stationarity <= tolerance * scale_ ||
                      x.stationarity < 1e-3 * measured_stationarity_ || iteration > 2 * measured_iteration_ + 200;
  if (is_due && iteration != measured_iteration_) {
    scale_ = objective_.evaluate(x) ? measure_scale(x, algorithm, tolerance) : 0;
    if (!std::isfinite(scale_)) scale_ = 0;  // A probe met a point with no value.
    measured_stationarity_ = x.stationarity;
    measured_iteration_ = iteration;
  }
  return x.stationarity <= tolerance * scale_;
}

double Convergence::measure_scale(const Iterate& x, const Algorithm& algorithm, double tolerance) {
  const Problem& problem = objective_.problem();
  const double length = objective_.length_scale(x);
  if (problem.terms.empty() && problem.constraints.empty()) {
    if (problem.least_curvature > 0) return objective_.scale() * problem.least_curvature * length;
    // A cost that is constant on the manifold alone leaves a gradient of pure rounding, which has no curvature.
    const bool is_rounding =
        objective_.manifold().has(kEuclideanMetric) && x.gradient_norm <= 4 * kEpsilon * norm(x.euclidean_gradient);
    if (is_rounding && tolerance > 0) return 2 * x.stationarity / tolerance;
    return x.gradient_norm * (length / newton_length(x, tolerance * length));
  }
  const double curvature = problem.has_smooth_part() ? differences_.gradient_variation(x) : 0;
  return std::max({curvature * length, x.gradient_norm, algorithm.force_scale(x)});
}

// Conjugate gradients approach |H⁻¹g| from below, so they can stop once it is `enough`. One step would see only the
// stiff directions, and miss a small slope along a flat one.
double Convergence::newton_length(const Iterate& x, double enough) {
  constexpr int kMaxSteps = 6;
  const Manifold& manifold = objective_.manifold();
  if (x.gradient_norm < 1e-300) return kInfinity;
  Scratch scratch;
  const Span residual = scratch.vector(manifold.size());
  const Span direction = scratch.vector(manifold.size());
  const Span product = scratch.vector(manifold.size());
  scale(1 / x.gradient_norm, x.gradient, residual);
  manifold.project(x, residual, residual);
  copy(residual, direction);
  double square = manifold.inner(x, residual, residual);
  double length = 0;
  for (int k = 0; k < kMaxSteps && length <= enough && square > 1e-12; ++k) {
    if (!differences_.hessian(x, direction, product)) return kInfinity;
    const double step = square / manifold.inner(x, direction, product);
    if (!std::isfinite(step)) return kInfinity;
    length = std::hypot(length, step * x.gradient_norm * manifold.norm(x, direction));
    add_scaled(-step, product, residual);
    const double previous = std::exchange(square, manifold.inner(x, residual, residual));
    combine(1, residual, square / previous, direction, direction);
  }
  // A gradient that is all rounding has no tangent part to speak of.
  return std::max(length, kEpsilon * kEpsilon * objective_.length_scale(x));
}

}  // namespace rmopt
