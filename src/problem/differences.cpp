#include "problem/differences.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

bool Differences::move(const Iterate& x, ConstSpan v, double t) {
  return objective_.manifold().retract(x, v, t, nearby_.rewrite());
}

bool Differences::hessian(const Iterate& x, ConstSpan v, Span out, double max_shrink) {
  const Manifold& manifold = objective_.manifold();
  const double length = manifold.norm(x, v);
  if (length == 0) {
    fill(out, 0);
    return true;
  }
  const double reach = objective_.length_scale(x) / std::min(objective_.sensitivity(x, v), max_shrink);
  // √ε balances truncation against rounding. The other steps are for the edge of f's domain.
  for (const double fraction : {0x1p-26, -0x1p-26, 0x1p-38, -0x1p-38}) {
    const double t = fraction * reach / length;
    if (!move(x, v, t) || !objective_.evaluate(nearby_)) continue;
    if (manifold.has(kEuclideanMetric)) {
      combine(1 / t, nearby_.gradient, -1 / t, x.gradient, out);
      manifold.project(x, out, out);
    } else {
      manifold.transport(nearby_, x, nearby_.gradient, out);
      combine(1 / t, out, -1 / t, x.gradient, out);
    }
    return true;
  }
  return false;
}

bool Differences::feasible_hessian(const Iterate& x, Span v, Span out) {
  const Manifold& manifold = objective_.manifold();
  const double length = manifold.norm(x, v);
  const double t = 1e-6 * objective_.length_scale(x) / (length * std::min(objective_.sensitivity(x, v), 1e7));
  if (!std::isfinite(t) || !move(x, v, t)) return false;
  for (const ConstraintEntry& entry : objective_.problem().constraints) {
    const MutablePoint part = entry.block.of(nearby_.rewrite());
    if (entry.set->violation(part) > kMembershipTolerance && !entry.set->project(part)) return false;
  }
  combine(1 / t, nearby_.values(), -1 / t, x.values(), v);
  manifold.project(x, v, v);
  if (!(manifold.norm(x, v) > 1e-4 * length) || !objective_.evaluate(nearby_)) return false;
  manifold.transport(nearby_, x, nearby_.gradient, out);
  combine(1 / t, out, -1 / t, x.gradient, out);
  return true;
}

double Differences::gradient_variation(const Iterate& x) {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const Span product = scratch.vector(manifold.size());
  Random random(0, kProbeStream);
  manifold.random_tangent(random, x, v);
  if (x.gradient_norm > 0) add_scaled(-2 / x.gradient_norm, x.gradient, v);
  return feasible_hessian(x, v, product) ? manifold.norm(x, product) / manifold.norm(x, v) : 0;
}

// A slope that the rounding of the two points could explain, through the curvature between them, counts as 0.
double Differences::central_difference(const Iterate& x, ConstSpan v, double h) {
  double difference = 0;
  double bend = 0;
  for (const double side : {1.0, -1.0}) {
    if (!move(x, v, side * h)) return kNaN;
    for (const ConstraintEntry& entry : objective_.problem().constraints) {
      if (entry.set->violation(entry.block.of(Point(nearby_))) > kMembershipTolerance) return kNaN;
    }
    if (!objective_.evaluate_cost(nearby_)) return kNaN;
    difference += side * nearby_.smooth_cost;
    bend += nearby_.smooth_cost - x.smooth_cost;
  }
  const double rounding = 1e3 * kEpsilon * objective_.length_scale(x) * std::abs(bend) / h;
  return std::abs(difference) > rounding ? difference / (2 * h) : 0;
}

bool Differences::gradient_disagrees(const Iterate& x, Slopes& slopes) {
  const Manifold& manifold = objective_.manifold();
  const double h = 1e-5 * objective_.length_scale(x);
  const double noise = 100 * objective_.cost_noise(x) / h;
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const auto disagrees_along_v = [&] {
    slopes = {manifold.inner(x, x.gradient, v), central_difference(x, v, h)};
    const double gap = std::abs(slopes.of_cost - slopes.of_gradient);
    if (!(gap > noise && gap > 0.1 * std::abs(slopes.of_gradient))) return false;
    // A gap that comes from the step being finite changes with the step.
    return std::abs(central_difference(x, v, 4 * h) - slopes.of_cost) < 0.1 * gap;
  };
  if (x.gradient_norm > 1e-300) {
    scale(1 / x.gradient_norm, x.gradient, v);
    manifold.project(x, v, v);
    if (disagrees_along_v()) return true;
  }
  Random random(0, kProbeStream);
  manifold.random_tangent(random, x, v);
  return disagrees_along_v();
}

}  // namespace rmopt
