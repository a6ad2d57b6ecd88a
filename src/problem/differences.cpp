#include "problem/differences.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

Placement keep_within_sets(const Problem& problem, MutablePoint y) {
  Placement placement = Placement::kInside;
  for (const ConstraintEntry& entry : problem.constraints) {
    const MutablePoint part = entry.block.of(y);
    if (entry.set->violation(part) <= (entry.set->has_projection() ? 0 : kMembershipTolerance)) continue;
    if (!entry.set->project(part)) return Placement::kOutside;
    placement = Placement::kProjected;
  }
  return placement;
}

bool Differences::move(const Iterate& x, ConstSpan v, double t) {
  return objective_.manifold().retract(x, v, t, nearby_.rewrite());
}

// Evaluates the gradient at a short step along v, and returns that step, or 0 if f has no value on either side.
double Differences::probe(const Iterate& x, ConstSpan v, double length, double travelled) {
  const Manifold& manifold = objective_.manifold();
  // √precision balances truncation against rounding. The other steps are for the edge of f's domain.
  const double root = std::sqrt(objective_.precision());
  double usual = root * objective_.length_scale(x) / length;
  usual = std::clamp(std::sqrt(root) * travelled / length, std::sqrt(root) * usual, usual);
  // An entry of a linear space may have a unit of its own, far below that of the point.
  if (manifold.has(kFlat)) {
    usual = std::min(usual, std::sqrt(root) / relative_norm(v, x.values(), std::min(objective_.length_scale(x), 1.0)));
  }
  for (const double factor : {1.0, -1.0, 0x1p-12, -0x1p-12}) {
    if (move(x, v, factor * usual) && objective_.evaluate_trial(nearby_) && all_finite(nearby_.euclidean_gradient)) {
      return factor * usual;
    }
  }
  return 0;
}

bool Differences::hessian(const Iterate& x, ConstSpan v, Span out, double travelled) {
  const Manifold& manifold = objective_.manifold();
  const double length = manifold.norm(x, v);
  if (length == 0) {
    fill(out, 0);
    return true;
  }
  const double t = probe(x, v, length, travelled);
  if (t == 0 || !objective_.evaluate(nearby_)) return false;
  if (manifold.has(kEuclideanMetric)) {
    combine(1 / t, nearby_.gradient, -1 / t, x.gradient, out);
    manifold.project(x, out, out);
  } else {
    manifold.transport(nearby_, x, nearby_.gradient, out);
    combine(1 / t, out, -1 / t, x.gradient, out);
  }
  return true;
}

bool Differences::euclidean_hessian(const Iterate& x, ConstSpan v, Span out) {
  const double length = objective_.manifold().norm(x, v);
  const double t = length > 0 ? probe(x, v, length, kInfinity) : 0;
  if (t != 0) combine(1 / t, nearby_.euclidean_gradient, -1 / t, x.euclidean_gradient, out);
  return t != 0;
}

bool Differences::move_last_digits(const Iterate& x, Random& random, Span v) {
  constexpr double kLastDigits = 8;
  for (Index i = 0; i < v.size(); ++i)
    v[i] = kLastDigits * objective_.cost_precision() * random.normal() * x.values()[i];
  objective_.manifold().project(x, v, v);
  return move(x, v, 1) && keep_within_sets(objective_.problem(), nearby_.rewrite()) != Placement::kOutside &&
         objective_.evaluate(nearby_);
}

bool Differences::gradient_rounding(const Iterate& x, Random& random, Span change) {
  if (!move_last_digits(x, random, change)) return false;
  objective_.manifold().transport(nearby_, x, nearby_.gradient, change);
  subtract(change, x.gradient, change);
  return true;
}

double Differences::cost_rounding(const Iterate& x) {
  constexpr int kSamples = 4;
  // A few samples miss the largest errors.
  constexpr double kMargin = 4;
  const Manifold& manifold = objective_.manifold();
  const bool has_array_slopes = !objective_.problem().riemannian_derivatives || manifold.has(kEuclideanMetric);
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  Random random(0, kProbeStream);
  double largest = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    if (!move_last_digits(x, random, v)) continue;
    if (has_array_slopes) subtract(nearby_.values(), x.values(), v);
    const double predicted = has_array_slopes ? dot(x.euclidean_gradient, v) : manifold.inner(x, x.gradient, v);
    largest = std::fmax(largest, std::abs(nearby_.smooth_cost - x.smooth_cost - predicted));
  }
  return kMargin * largest;
}

// Raises `rounding` to the slope that the rounding of the two points could explain, through the curvature between them.
double Differences::central_difference(const Iterate& x, ConstSpan v, double h, double& rounding) {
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
  rounding =
      std::max(rounding, 1e3 * objective_.cost_precision() * objective_.length_scale(x) * std::abs(bend) / (h * h));
  return difference / (2 * h);
}

bool Differences::gradient_disagrees(const Iterate& x, Slopes& slopes) {
  if (objective_.has_differences()) return false;
  const Manifold& manifold = objective_.manifold();
  const double h = std::cbrt(objective_.cost_precision()) * objective_.length_scale(x);
  const double noise = 100 * std::max(objective_.cost_noise(x), cost_rounding(x)) / h;
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const auto disagrees_along_v = [&] {
    double rounding = noise;
    slopes = {manifold.inner(x, x.gradient, v), central_difference(x, v, h, rounding)};
    const double gap = std::abs(slopes.of_cost - slopes.of_gradient);
    if (!(gap > rounding && gap > 0.1 * std::abs(slopes.of_gradient))) return false;
    // A gap that comes from the step being finite changes with the step.
    const auto agrees = [&](double step) {
      return std::abs(central_difference(x, v, step, rounding) - slopes.of_cost) < 0.1 * gap;
    };
    return agrees(4 * h) && agrees(h / 4);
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
