#include "manifolds/positive/positive_definite.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "manifolds/flat/symmetric.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

void PositiveDefinite::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
  symmetrise(write(v));
}

void PositiveDefinite::pack(MatrixView<const double> a, Span coordinates) const {
  double* next = coordinates.data();
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < j; ++i) *next++ = (a(i, j) + a(j, i)) * (std::numbers::sqrt2 / 2);
    *next++ = a(j, j);
  }
}

void PositiveDefinite::unpack(ConstSpan coordinates, MatrixView<double> a) const {
  const double* next = coordinates.data();
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < j; ++i) a(i, j) = a(j, i) = *next++ * (std::numbers::sqrt2 / 2);
    a(j, j) = *next++;
  }
}

bool PositiveDefinite::nearest(ConstSpan array, MutablePoint y) const {
  project(y, array, y.values);
  if (prepare(y)) return true;
  Scratch scratch;
  const auto vectors = scratch.matrix(order(), order());
  const Span values = scratch.vector(order());
  assign(read(y.values), vectors);
  if (!diagonalise(vectors, values)) return false;
  // Below this, rounding the product could make it indefinite again.
  const double floor = 4 * kEpsilon * static_cast<double>(order()) * rmopt::norm(values);
  for (double& value : values) value = std::max(value, floor);
  compose_symmetric(vectors, values, write(y.values));
  return prepare(y);
}

double PositiveDefinite::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const auto factor = scratch.matrix(order(), order());
  assign(read(array), factor);
  symmetrise(factor);
  return cholesky(factor) ? asymmetry(array, order()) : kInfinity;
}

// The exponential of a Gaussian matrix, scaled so that its condition number does not grow with its order.
void PositiveDefinite::random_point(Random& random, MutablePoint y) const {
  Scratch scratch;
  const auto vectors = scratch.matrix(order(), order());
  const Span values = scratch.vector(order());
  random.fill_normal(flat(vectors));
  symmetrise(vectors, 1 / std::sqrt(2.0 * static_cast<double>(order())));
  if (diagonalise(vectors, values)) {
    for (double& value : values) value = std::exp(value);
    compose_symmetric(vectors, values, write(y.values));
    if (prepare(y)) return;
  }
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

}  // namespace rmopt
