#include "solvers/sampling/estimate.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

bool Estimate::evaluate(Objective& objective, BasicSpan<const Index> batch, Point x) {
  if (!objective.evaluate_batch(x, batch, cost, euclidean_gradient)) return false;
  objective.to_riemannian(x, euclidean_gradient, gradient);
  gradient_norm = objective.manifold().norm(x, gradient);
  // A cost of −∞ ends the run as unbounded, whatever the gradient is.
  return std::isfinite(gradient_norm) || cost == -kInfinity;
}

void Estimate::evaluate_at_start(Objective& objective, BasicSpan<const Index> batch, Point x) {
  if (evaluate(objective, batch, x)) return;
  fail(Status::kNumericalFailure,
       "the batch objective has no value, or no finite gradient, at the start; give a start inside its domain");
}

double largest_batch_curvature(Objective& objective, BasicSpan<const Index> batch, Point x, const Estimate& at_x,
                               Estimate& nearby) {
  constexpr int kPowerSteps = 8;
  const Manifold& manifold = objective.manifold();
  const double h = 1e-6 * objective.length_scale(x);
  Scratch scratch;
  const Span v = scratch.vector(manifold.size());
  const MutablePoint y = scratch_point(scratch, manifold);
  Random random(0, kProbeStream);
  manifold.random_tangent(random, x, v);
  double curvature = 0;
  for (int k = 0; k < kPowerSteps && manifold.retract(x, v, h, y) && nearby.evaluate(objective, batch, y); ++k) {
    manifold.transport(y, x, nearby.gradient, v);
    subtract(v, at_x.gradient, v);
    const double change = manifold.norm(x, v);
    if (!(change > 100 * kEpsilon * at_x.gradient_norm)) break;
    curvature = std::max(curvature, change / h);
    scale(1 / change, v, v);
  }
  return curvature;
}

}  // namespace rmopt
