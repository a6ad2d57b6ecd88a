#include "solvers/stopping/convergence.hpp"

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
  if (!is_due) return false;
  // A start at the origin says nothing of the unit of x, and the solution may be tiny. Until the run is stuck, the
  // iterates themselves set the length.
  double length = objective_.length_scale(x);
  if (!is_final && reach_ < length) length = reach_ = std::max(reach_, objective_.manifold().length_scale(x));
  if (iteration != measured_iteration_ || length != measured_length_ || (is_final && saw_small_entries_)) {
    // The rounding in the large entries may be what keeps a run from placing the small ones more finely.
    max_weight_ = is_final ? 1e4 : kInfinity;
    saw_small_entries_ = false;
    scale_ = objective_.evaluate(x) ? measure_scale(x, length, algorithm, tolerance) : 0;
    measured_length_ = length;
    if (!std::isfinite(scale_)) scale_ = 0;  // A probe met a point with no value.
    measured_stationarity_ = x.stationarity;
    measured_iteration_ = iteration;
  }
  return x.stationarity <= tolerance * scale_;
}

double Convergence::measure_scale(const Iterate& x, double length, const Algorithm& algorithm, double tolerance) {
  const Problem& problem = objective_.problem();
  if (problem.terms.empty() && problem.constraints.empty()) {
    if (problem.least_curvature > 0) return objective_.scale() * problem.least_curvature * length;
    // A cost that is constant on the manifold alone leaves a gradient of pure rounding, which has no curvature.
    const bool is_rounding =
        objective_.manifold().has(kEuclideanMetric) && x.gradient_norm <= 4 * kEpsilon * norm(x.euclidean_gradient);
    if (is_rounding && tolerance > 0) return 2 * x.stationarity / tolerance;
    return length * newton_curvature(x, x.stationarity / (tolerance * length));
  }
  const double forces = std::max(x.gradient_norm, algorithm.force_scale(x));
  const double stiffest = problem.has_smooth_part() ? differences_.gradient_variation(x) : 0;
  const double needed = x.stationarity / tolerance;
  if (needed <= forces || needed > stiffest * length) return std::max(forces, stiffest * length);
  // Only the curvature would let x pass, so a flat direction must not hide. Below the floor, rounding rules.
  const double floor = std::min(1e-13 / tolerance, 1.0) * stiffest;
  return std::max(forces, length * std::clamp(newton_curvature(x, needed / length), floor, stiffest));
}

// |g| / |H⁻¹g| over the directions that the sets leave free, or 0 if it cannot be measured. Conjugate gradients
// approach it from above, so they can stop once it is below what is `needed`. One step would see only the stiff
// directions.
double Convergence::newton_curvature(const Iterate& x, double needed) {
  constexpr int kMaxSteps = 6;
  const Manifold& manifold = objective_.manifold();
  if (x.gradient_norm < 1e-300) return 0;
  Scratch scratch;
  const auto vector = [&] { return scratch.vector(manifold.size()); };
  const Span residual = vector(), free = vector(), free_product = vector(), direction = vector(), product = vector();
  // A set tells downhill from uphill. Without one, uphill spares a point that a trust region is about to ask for.
  const bool has_sets = !objective_.problem().constraints.empty();
  scale((has_sets ? -1 : 1) / x.gradient_norm, x.gradient, residual);
  manifold.project(x, residual, residual);
  double first = 0;
  double square = 0;
  double length = 0;
  for (int k = 0; k < kMaxSteps && (k == 0 || first >= needed * length); ++k) {
    if (manifold.inner(x, residual, residual) <= 1e-12) break;
    copy(residual, free);
    if (!has_sets) {
      if (!differences_.hessian(x, free, free_product, kInfinity)) return 0;
    } else if (!differences_.feasible_hessian(x, free, free_product)) {
      break;
    }
    const double previous = std::exchange(square, manifold.inner(x, residual, free));
    if (k == 0) first = manifold.norm(x, free);
    combine(1, free, k > 0 ? square / previous : 0, k > 0 ? direction : free, direction);
    combine(1, free_product, k > 0 ? square / previous : 0, k > 0 ? product : free, product);
    const double step = square / manifold.inner(x, direction, product);
    if (!std::isfinite(step)) return 0;
    const double weight = std::min(objective_.sensitivity(x, direction), max_weight_);
    saw_small_entries_ = saw_small_entries_ || weight > 1;
    length = std::hypot(length, weight * step * manifold.norm(x, direction));
    add_scaled(-step, product, residual);
  }
  if (saw_small_entries_ && first >= needed * length) length = std::hypot(length, step_of_large_entries(x));
  // A gradient that is all rounding has no tangent part to speak of.
  if (length == 0 && !has_sets) {
    return x.gradient_norm / (kEpsilon * kEpsilon * objective_.length_scale(x));
  }
  return length > 0 ? first / length : 0;
}

// The small entries of x can own so much of the gradient that the rest is lost in the error of a difference. This is
// the Newton step, over |g|, along the gradient as it would be if every entry had the same size.
double Convergence::step_of_large_entries(const Iterate& x) {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const Span product = scratch.vector(manifold.size());
  const double size = objective_.length_scale(x);
  for (Index i = 0; i < v.size(); ++i) v[i] = -std::pow(x.values()[i] / size, 2) * (x.gradient[i] / x.gradient_norm);
  manifold.project(x, v, v);
  if (!differences_.feasible_hessian(x, v, product)) return 0;
  const double step = dot(x.gradient, v) / x.gradient_norm / dot(v, product) * norm(v);
  return std::isfinite(step) ? step : 0;
}

}  // namespace rmopt
