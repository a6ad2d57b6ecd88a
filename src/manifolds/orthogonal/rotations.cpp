#include "manifolds/orthogonal/rotations.hpp"

#include <cmath>
#include <numbers>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/unitary.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/small_rotations.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

namespace rmopt {

ManifoldPtr make_rotations(Index n, StiefelRetraction retraction) {
  if (n == 2) return std::make_shared<SmallRotations<2>>(retraction);
  if (n == 3) return std::make_shared<SmallRotations<3>>(retraction);
  return std::make_shared<Rotations>(n, retraction);
}

std::string Rotations::name() const { return text("Rotations(", cols(), ")"); }

// A step off the tangent space could reach the other half of the orthogonal matrices.
Capabilities Rotations::capabilities() const { return Stiefel::capabilities() & ~Capabilities{kLooseRetraction}; }

ManifoldPtr Rotations::with_retraction_at(Index index) const {
  return make_rotations(cols(), static_cast<StiefelRetraction>(index));
}

// X + tV has a positive determinant, but for odd n a very long step can lose that to rounding.
bool Rotations::keeps_orientation(ConstSpan v, double t, Point y) const {
  return std::abs(t) * rmopt::norm(v) < 1e4 || determinant_sign(read(y.values)) > 0;
}

bool Rotations::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  return Stiefel::retract(x, v, t, y) && keeps_orientation(v, t, y);
}

bool Rotations::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  return Stiefel::exp(x, v, t, y) && keeps_orientation(v, t, y);
}

void Rotations::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  Scratch scratch;
  const auto spin = scratch.matrix(cols(), cols());
  cross<double>(read(x.values), read(v), spin);
  double* next = coordinates.data();
  for (Index i = 1; i < cols(); ++i) {
    for (Index j = 0; j < i; ++j) *next++ = (spin(i, j) - spin(j, i)) * (std::numbers::sqrt2 / 2);
  }
}

void Rotations::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  Scratch scratch;
  const auto spin = scratch.matrix(cols(), cols());
  const double* next = coordinates.data();
  for (Index i = 0; i < cols(); ++i) {
    for (Index j = 0; j < i; ++j) {
      spin(i, j) = *next++ * (std::numbers::sqrt2 / 2);
      spin(j, i) = -spin(i, j);
    }
    spin(i, i) = 0;
  }
  tall_product<double>(read(x.values), spin, write(v));
}

// The polar factor, reflected if need be in the direction of the least singular value, where that costs least.
bool Rotations::nearest(ConstSpan array, MutablePoint y) const {
  if (!Stiefel::nearest(array, y)) return false;
  if (determinant_sign(read(y.values)) > 0) return true;
  const Index n = cols();
  Scratch scratch;
  const auto a = scratch.matrix(n, n);
  const auto u = scratch.matrix(n, n);
  const auto vh = scratch.matrix(n, n);
  assign(read(array), a);
  if (!svd(a, u, scratch.vector(n), vh)) return false;
  if (determinant_sign(u) != determinant_sign(vh)) scale(-1, u.column(n - 1), u.column(n - 1));
  multiply(u, vh, write(y.values));
  return true;
}

double Rotations::infeasibility(ConstSpan array) const {
  return determinant_sign(read(array)) > 0 ? Stiefel::infeasibility(array) : kInfinity;
}

}  // namespace rmopt
