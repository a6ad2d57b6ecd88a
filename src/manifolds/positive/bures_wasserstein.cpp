#include "manifolds/positive/bures_wasserstein.hpp"

#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "manifolds/low_rank/psd_fixed_rank.hpp"
#include "support/text.hpp"

// Malagò, Montrucchio and Pistone, "Wasserstein Riemannian geometry of Gaussian densities".
namespace rmopt {

std::string BuresWasserstein::name() const { return text("BuresWasserstein(", order(), ")"); }

Capabilities BuresWasserstein::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kCone | kExp | kLog | kInverseRetraction | kSecondOrderRetraction;
}

// The distance to 0.
double BuresWasserstein::length_scale(Point x) const { return rmopt::norm(roots(x)); }

// By way of the Cholesky factor, so that no eigenvalue of a positive definite matrix comes out negative.
bool BuresWasserstein::prepare(MutablePoint x) const {
  Scratch scratch;
  const auto factor = scratch.matrix(order(), order());
  symmetrise(write(x.values));
  assign(read(x.values), factor);
  if (!cholesky(factor) || !right_singular_pairs(factor, write(x.cache), x.cache.part(size(), order()))) return false;
  for (const double root : roots(x)) {
    if (!std::isnormal(root * root)) return false;
  }
  return true;
}

// An F with X = FFᵀ.
MatrixView<double> BuresWasserstein::factor_of(Scratch& scratch, Point x) const {
  const auto result = scratch.matrix(order(), order());
  assign(basis(x), result);
  scale_columns(result, roots(x));
  return result;
}

// QᵀLQ, where LX + XL = V.
MatrixView<double> BuresWasserstein::lyapunov_in_basis(Scratch& scratch, Point x, ConstSpan v) const {
  const auto result = scratch.matrix(order(), order());
  const ConstSpan root = roots(x);
  congruence(basis(x), read(v), result);
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < order(); ++i) result(i, j) /= root[i] * root[i] + root[j] * root[j];
  }
  return result;
}

double BuresWasserstein::inner(Point x, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const auto second = scratch.matrix(order(), order());
  congruence(basis(x), read(v), second);
  return dot(flat(lyapunov_in_basis(scratch, x, u)), flat(second)) / 2;
}

// (I + tL) X (I + tL) = X + tV + t² L X L. Past a singular I + tL it is positive definite again, but no geodesic.
bool BuresWasserstein::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  Scratch scratch;
  const auto map = lyapunov_in_basis(scratch, x, v);
  const auto moved = scratch.matrix(order(), order());
  assign(map, map, t);
  multiply(basis(x), map, moved);
  scale_columns(moved, roots(x));
  const bool is_short = frobenius_norm(map) < 0.5;
  if (is_short) {
    combine(1, x.values, t, v, y.values);
  } else {
    add_to_diagonal(map, 1);
    if (!cholesky(map)) return false;
    // The sum of three terms could cancel, and the square of the new factor cannot.
    accumulate(factor_of(scratch, x), moved);
    fill(y.values, 0);
  }
  multiply(moved, adjoint(moved), write(y.values), 1, 1);
  return prepare(y);
}

// 4 sym(sym(G) X).
void BuresWasserstein::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  Scratch scratch;
  const Span symmetric = scratch.vector(size());
  project(x, euclidean, symmetric);
  multiply(read(symmetric), read(x.values), write(riemannian));
  symmetrise(write(riemannian), 4);
}

// 4 sym((sym(H) + sym(G) L) X), from the second derivative of f along the geodesic.
void BuresWasserstein::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const auto map = lyapunov_in_basis(scratch, x, v);
  const Span sum = scratch.vector(size());
  congruence(adjoint(basis(x)), map, map);
  project(x, product, sum);
  project(x, gradient, out);
  multiply(read(out), map, write(sum), 1, 1);
  multiply(read(sum), read(x.values), write(out));
  symmetrise(write(out), 4);
}

// In the basis of the eigenvectors, the metric divides entry (i, j) by 2(λᵢ + λⱼ). This applies the square root of that
// weight and turns back, so the result does not depend on the signs or the order of the eigenvectors.
void BuresWasserstein::weigh(Point x, Weighting weighting, MatrixView<double> a) const {
  const ConstSpan root = roots(x);
  congruence(basis(x), a, a);
  for (Index j = 0; j < order(); ++j) {
    for (Index i = 0; i < order(); ++i) {
      const double weight = std::sqrt(2 * (root[i] * root[i] + root[j] * root[j]));
      a(i, j) = weighting == Weighting::kMultiply ? a(i, j) * weight : a(i, j) / weight;
    }
  }
  congruence(adjoint(basis(x)), a, a);
}

void BuresWasserstein::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  Scratch scratch;
  const Span weighted = scratch.vector(size());
  copy(v, weighted);
  weigh(x, Weighting::kDivide, write(weighted));
  pack(read(weighted), coordinates);
}

void BuresWasserstein::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  unpack(coordinates, write(v));
  weigh(x, Weighting::kMultiply, write(v));
}

void BuresWasserstein::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  Scratch scratch;
  const Span weighted = scratch.vector(size());
  project(x, euclidean, weighted);
  weigh(x, Weighting::kMultiply, write(weighted));
  pack(read(weighted), coordinates);
}

// The shortest move from the factor of X to a factor of Y. Its norm is the distance, and unlike the formula with
// traces it does not cancel for nearby points.
MatrixView<double> BuresWasserstein::factor_change(Scratch& scratch, Point x, Point y) const {
  const auto change = scratch.matrix(order(), order());
  aligned_difference(factor_of(scratch, x), factor_of(scratch, y), change);
  return change;
}

void BuresWasserstein::log(Point x, Point y, Span v) const {
  Scratch scratch;
  const auto change = factor_change(scratch, x, y);
  multiply(change, adjoint(factor_of(scratch, x)), write(v));
  symmetrise(write(v), 2);
}

double BuresWasserstein::distance(Point x, Point y) const {
  Scratch scratch;
  return rmopt::norm(flat(factor_change(scratch, x, y)));
}

}  // namespace rmopt
