#include "solvers/methods/evolution/moving_chart.hpp"

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

MovingChart::MovingChart(const Manifold& manifold)
    : manifold_(manifold),
      centre_(manifold),
      next_centre_(manifold),
      basis_(manifold.coordinate_size() > manifold.dimension() ? manifold.coordinate_size() * manifold.dimension() : 0),
      next_basis_(basis_.size()) {}

// Projects a basis onto the tangents at x. The triangular factor of the result is near the identity if little was lost.
bool MovingChart::fit_basis(Point x, ConstSpan from, Span to) const {
  if (from.empty()) return true;
  const Index rows = manifold_.coordinate_size();
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  for (Index j = 0; j < manifold_.dimension(); ++j) {
    manifold_.from_coordinates(x, from.part(j * rows, rows), v);
    manifold_.to_coordinates(x, v, to.part(j * rows, rows));
  }
  return householder_qr(as_matrix(to, rows, manifold_.dimension()));
}

void MovingChart::place_at(Point x, Random& random) {
  copy(x, centre_.writable());
  random.fill_normal(next_basis_);
  if (fit_basis(x, next_basis_, basis_)) return;
  fail(Status::kNumericalFailure, "found no basis for the tangents of ", manifold_.name(), " here; give another start");
}

bool MovingChart::move_to(ConstSpan u) {
  if (!point(u, next_centre_.writable()) || !fit_basis(next_centre_, basis_, next_basis_)) return false;
  std::swap(centre_, next_centre_);
  std::swap(basis_, next_basis_);
  return true;
}

void MovingChart::tangent(ConstSpan u, Span v) const {
  if (manifold_.dimension() == 0) return fill(v, 0);
  if (basis_.empty()) return manifold_.from_coordinates(centre_, u, v);
  Scratch scratch;
  const auto coordinates = scratch.matrix(manifold_.coordinate_size(), 1);
  multiply<double>(as_const_matrix(basis_, coordinates.rows, u.size()), as_const_matrix(u, u.size(), 1), coordinates);
  manifold_.from_coordinates(centre_, flat(coordinates), v);
}

bool MovingChart::point(ConstSpan u, MutablePoint y) const {
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  tangent(u, v);
  return all_finite(v) && manifold_.retract(centre_, v, 1, y);
}

}  // namespace rmopt
