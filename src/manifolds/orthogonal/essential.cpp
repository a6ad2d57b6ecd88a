#include "manifolds/orthogonal/essential.hpp"

#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/low_rank.hpp"
#include "linalg/vector.hpp"
#include "manifolds/orthogonal/small_square.hpp"

namespace rmopt {
namespace {

using Matrix3 = SmallSquare<3>;

// With the projections P = EEᵀ and Q = EᵀE, the normal part of A is (PAQ + EAᵀE) / 2 + (I − P) A (I − Q).
Matrix3 tangent_part(const Matrix3& e, const Matrix3& a) {
  const Matrix3 q = e.transposed() * e;
  const Matrix3 pa = e * (e.transposed() * a);
  return pa + a * q - 1.5 * (pa * q) - 0.5 * (e * a.transposed() * e);
}

// Its derivative as E moves along V.
Matrix3 change_of_tangent_part(const Matrix3& e, const Matrix3& v, const Matrix3& a) {
  const Matrix3 dp = v * e.transposed() + e * v.transposed();
  const Matrix3 dq = v.transposed() * e + e.transposed() * v;
  const Matrix3 inside = dp * a * (e.transposed() * e) + e * e.transposed() * a * dq;
  return dp * a + a * dq - 1.5 * inside - 0.5 * (v * a.transposed() * e + e * a.transposed() * v);
}

}  // namespace

Capabilities Essential::capabilities() const {
  return kStandard | kEmbedded | kCompact | kSecondOrderRetraction | kLooseRetraction;
}

void Essential::project(Point x, ConstSpan array, Span v) const {
  tangent_part(Matrix3::from(x.values), Matrix3::from(array)).store(v);
}

bool Essential::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

void Essential::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const Matrix3 e = Matrix3::from(x.values);
  tangent_part(e, Matrix3::from(product) + change_of_tangent_part(e, Matrix3::from(v), Matrix3::from(gradient)))
      .store(out);
}

bool Essential::nearest(ConstSpan array, MutablePoint y) const {
  Scratch scratch;
  const ThinSvd svd{scratch.matrix(3, 2), scratch.vector(2), scratch.matrix(3, 2)};
  if (!truncated_svd(as_const_matrix(array, 3, 3), svd)) return false;
  multiply(svd.left, adjoint(svd.right), as_matrix(y.values, 3, 3));
  return true;
}

double Essential::infeasibility(ConstSpan array) const {
  Scratch scratch;
  const Span point = scratch.vector(size());
  return nearest(array, {point, {}}) ? rmopt::distance(array, point) : kInfinity;
}

}  // namespace rmopt
