#include "parts/constraints/linear_form.hpp"

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/error.hpp"

namespace rmopt {

LinearForm::LinearForm(const Manifold& manifold, Point x, ConstSpan g, Scratch& scratch)
    : manifold_(manifold),
      x_(x),
      unit_(scratch.vector(manifold.size())),
      width_(4e-6 * manifold.length_scale(x)),
      ahead_(scratch_point(scratch, manifold)),
      behind_(scratch_point(scratch, manifold)) {
  const double length = manifold.norm(x, g);
  for (Index i = 0; i < g.size(); ++i) unit_[i] = length > 0 ? g[i] / length : 0;
  if (manifold.has(kFlat)) return;
  if (!manifold.exp(x, unit_, width_, ahead_) || !manifold.exp(x, unit_, -width_, behind_)) {
    fail(Status::kNumericalFailure, "the exponential map of ", manifold.name(), " has no value next to the iterate");
  }
}

double LinearForm::value(Point y) const {
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  manifold_.log(x_, y, v);
  return manifold_.inner(x_, unit_, v);
}

// The form is −d/dt dist²(exp_x(t g), y) / 2. Exchanging the two derivatives makes its gradient d/dt log_y(exp_x(t g)),
// which asks nothing of the manifold but its logarithm.
void LinearForm::gradient(Point y, Span out) const {
  if (manifold_.has(kFlat)) return copy(unit_, out);
  Scratch scratch;
  const Span back = scratch.vector(manifold_.size());
  manifold_.log(y, ahead_, out);
  manifold_.log(y, behind_, back);
  subtract(out, back, out);
  scale(0.5 / width_, out, out);
  manifold_.project(y, out, out);
}

}  // namespace rmopt
