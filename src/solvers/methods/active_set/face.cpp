#include "solvers/methods/active_set/face.hpp"

#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

void transport_coordinates(const Manifold& manifold, Point x, Point y, Span coordinates) {
  if (manifold.has(kCoordinates)) return;
  Scratch scratch;
  const Span tangent = scratch.vector(manifold.size());
  manifold.from_coordinates(x, coordinates, tangent);
  manifold.transport(x, y, tangent, tangent);
  manifold.to_coordinates(y, tangent, coordinates);
}

double Face::inner(Point x, ConstSpan a, ConstSpan b) const {
  return has_manifold_coordinates() ? manifold_.coordinate_inner(x, a, b) : dot(a, b);
}

void Face::solve(Point /*x*/, ConstSpan g, Span out) {
  for (Index i = 0; i < g.size(); ++i) out[i] = arrays_.is_free[i] * arrays_.steps[i] * g[i];
}

double Face::longest_step(Point x, ConstSpan direction) const {
  if (!manifold_.has(kCompact)) return kInfinity;
  return 2 * manifold_.length_scale(x) / std::sqrt(inner(x, direction, direction));
}

// Entry by entry where it can, since a large entry beside a large gradient in another is no large part of the cost.
double Face::cost_size(Point x, ConstSpan euclidean_gradient) const {
  if (has_manifold_coordinates()) {
    const double length = manifold_.length_scale(x);
    const double bend = arrays_.steps.empty() ? 0 : length * (length / arrays_.steps[0]);
    return norm(euclidean_gradient) * norm(x.values) + bend;
  }
  double size = 0;
  for (Index i = 0; i < x.values.size(); ++i) {
    size += std::abs(x.values[i]) * (std::abs(euclidean_gradient[i]) + std::abs(x.values[i]) / arrays_.steps[i]);
  }
  return size;
}

}  // namespace rmopt
