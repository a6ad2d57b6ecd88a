#include "manifolds/positive/spd.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/tall.hpp"
#include "linalg/triangular_products.hpp"
#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

template <class T>
std::string BasicSpd<T>::name() const {
  return text(kKind, "(", order(), ")");
}

template <class T>
Capabilities BasicSpd<T>::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kCone | kExp | kLog | kInverseRetraction | kSecondOrderRetraction;
}

template <class T>
ManifoldPtr BasicSpd<T>::with_retraction_at(Index index) const {
  return std::make_shared<BasicSpd>(order(), index == 1);
}

template <class T>
double BasicSpd<T>::length_scale(Point /*x*/) const {
  return std::sqrt(static_cast<double>(order()));
}

template <class T>
bool BasicSpd<T>::prepare(MutablePoint x) const {
  const auto factor = write(x.cache);
  const auto inverse = write(x.cache.part(this->size(), this->size()));
  symmetrise(write(x.values));
  assign(read(x.values), factor);
  if (!cholesky(factor)) return false;
  assign(factor, inverse);
  invert_upper(inverse);
  return all_finite(x.cache);
}

template <class T>
MatrixView<T> BasicSpd<T>::whitened(Scratch& scratch, Point x, ConstSpan array) const {
  const auto result = scratch.matrix<T>(order(), order());
  this->project(x, array, flat(result));
  triangular_congruence(inverse_root(x), result, result);
  return result;
}

template <class T>
void BasicSpd<T>::unwhiten(Point x, Spectrum spectrum, Span out) const {
  Scratch scratch;
  const auto frame = scratch.matrix<T>(order(), order());
  multiply(adjoint(root(x)), spectrum.vectors, frame);
  compose_symmetric(frame, spectrum.values, write(out));
}

template <class T>
double BasicSpd<T>::inner(Point x, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const auto first = whitened(scratch, x, u);
  return dot(flat(first), flat(u.data() == v.data() ? first : whitened(scratch, x, v)));
}

// X + V + V X⁻¹V / 2 = (X + BᵀB) / 2 with B = R⁻ᵀ(X + V), so it is positive definite however long the step.
template <class T>
bool BasicSpd<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  // An eigenvalue that grows by e⁶⁴ says that the step is far too long, and may overflow a cost to −∞ by itself.
  if (retract_by_exp_) return follow_geodesic(x, v, t, 64, y);
  Scratch scratch;
  const auto half = scratch.matrix<T>(order(), order());
  const auto square = scratch.matrix<T>(order(), order());
  scale(t, v, y.values);
  multiply_by_triangle<T>(read(y.values), inverse_root(x), half);
  outer_gram<T>(half, square);
  combine(1, x.values, 1, y.values, y.values);
  add_scaled(0.5, flat(square), y.values);
  return prepare(y);
}

// Yuan, Huang, Absil and Gallivan's transport by parallelisation. It takes four products, where the parallel
// transport takes a square root.
template <class T>
void BasicSpd<T>::transport(Point x, Point y, ConstSpan u, Span v) const {
  Scratch scratch;
  triangular_congruence(root(y), whitened(scratch, x, u), write(v));
}

// X sym(G) X.
template <class T>
void BasicSpd<T>::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  this->project(x, euclidean, riemannian);
  triangular_congruence(adjoint(root(x)), read(riemannian), write(riemannian));
  triangular_congruence(root(x), read(riemannian), write(riemannian));
}

// X sym(H) X + sym(V sym(G) X).
template <class T>
void BasicSpd<T>::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  Scratch scratch;
  const auto dual = scratch.matrix<T>(order(), order());
  const auto result = write(out);
  this->project(x, gradient, flat(dual));
  triangular_congruence(adjoint(root(x)), dual, dual);
  this->project(x, product, out);
  triangular_congruence(adjoint(root(x)), result, result);
  multiply(whitened(scratch, x, v), dual, result, 1, 1);
  symmetrise(result);
  triangular_congruence(root(x), result, result);
}

template <class T>
void BasicSpd<T>::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  Scratch scratch;
  pack(whitened(scratch, x, v), coordinates);
}

template <class T>
void BasicSpd<T>::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  unpack(coordinates, write(v));
  triangular_congruence(root(x), read(v), write(v));
}

// R sym(G) Rᵀ.
template <class T>
void BasicSpd<T>::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  Scratch scratch;
  const auto dual = scratch.matrix<T>(order(), order());
  this->project(x, euclidean, flat(dual));
  triangular_congruence(adjoint(root(x)), dual, dual);
  pack(dual, coordinates);
}

template <class T>
bool BasicSpd<T>::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  return follow_geodesic(x, v, t, kInfinity, y);
}

template <class T>
bool BasicSpd<T>::follow_geodesic(Point x, ConstSpan v, double t, double largest_exponent, MutablePoint y) const {
  Scratch scratch;
  const Spectrum step{whitened(scratch, x, v), scratch.vector(order())};
  if (!diagonalise(step.vectors, step.values)) return false;
  // A short step is added to X, which keeps the digits of both. In a long one that sum could cancel.
  const bool is_short = std::abs(t) * rmopt::norm(step.values) < 1;
  for (double& value : step.values) {
    if (std::abs(t * value) > largest_exponent) return false;
    value = is_short ? std::expm1(t * value) : std::exp(t * value);
  }
  unwhiten(x, step, y.values);
  if (is_short) add_scaled(1, x.values, y.values);
  return prepare(y);
}

// The whitened Y is CᵀC with C = R_y R_x⁻¹. Its condition number can be κ(X) κ(Y), beyond the reach of an eigensolver,
// and so its spectrum is taken from C. Near X it is taken from Y − X, which is exact.
template <class T>
auto BasicSpd<T>::whitened_log(Scratch& scratch, Point x, Point y) const -> Spectrum {
  const Spectrum result{scratch.matrix<T>(order(), order()), scratch.vector(order())};
  Scratch inner_scratch;
  const auto c = inner_scratch.matrix<T>(order(), order());
  copy(flat(root(y)), flat(c));
  multiply_by_upper<T>(c, inverse_root(x));
  const bool is_near = squared_norm(flat(c)) < static_cast<double>(order()) + 1 && frobenius_norm(c, 1) < 0.25;
  if (is_near) {
    subtract(y.values, x.values, flat(c));
    triangular_congruence(inverse_root(x), c, result.vectors);
  }
  if (is_near ? diagonalise(result.vectors, result.values) : right_singular_pairs(c, result.vectors, result.values)) {
    for (double& value : result.values) value = is_near ? std::log1p(value) : 2 * std::log(value);
    if (all_finite(result.values)) return result;
  }
  fail(Status::kNumericalFailure, "the points are too far apart on ", name(), " for a logarithm in double precision");
}

template <class T>
void BasicSpd<T>::log(Point x, Point y, Span v) const {
  Scratch scratch;
  unwhiten(x, whitened_log(scratch, x, y), v);
}

template <class T>
double BasicSpd<T>::distance(Point x, Point y) const {
  Scratch scratch;
  return rmopt::norm(whitened_log(scratch, x, y).values);
}

// For each eigenvalue, 1 + s + s² / 2 = λ.
template <class T>
void BasicSpd<T>::inverse_retract(Point x, Point y, Span v) const {
  if (retract_by_exp_) return log(x, y, v);
  Scratch scratch;
  const Spectrum step = whitened_log(scratch, x, y);
  for (double& value : step.values) {
    const double change = 2 * std::expm1(value);
    if (change < -1 - 64 * kEpsilon) {
      fail(Status::kNumericalFailure, "the quadratic retraction reaches only matrices above X / 2, and inv(X) Y has ",
           "the eigenvalue ", std::exp(value), "; use the logarithm");
    }
    value = change / (1 + std::sqrt(std::max(1 + change, 0.0)));
  }
  unwhiten(x, step, v);
}

template <class T>
double BasicSpd<T>::add_logs(Point x, const WeightedPoints& points, Span sum) const {
  double total = 0;
  for (Index first = 0; first < points.count(); first += kBatch) {
    const WeightedPoints batch = points.part(first, std::min(kBatch, points.count() - first));
    double squares[kBatch];
    std::fill_n(squares, kBatch, -1);
    if constexpr (!kIsComplex<T>) {
      const double* roots[kBatch];
      for (Index i = 0; i < batch.count(); ++i) roots[i] = root(batch[i]).data;
      add_gram_logarithms({roots, batch.count()}, inverse_root(x), batch.weights, write(sum), {squares, batch.count()});
    }
    for (Index i = 0; i < batch.count(); ++i) {
      total += batch.weights[i] * (squares[i] >= 0 ? squares[i] : add_log(x, batch[i], batch.weights[i], sum));
    }
  }
  return total;
}

// Returns the squared distance.
template <class T>
double BasicSpd<T>::add_log(Point x, Point y, double weight, Span sum) const {
  Scratch scratch;
  const Spectrum log = whitened_log(scratch, x, y);
  const auto scaled = scratch.matrix<T>(order(), order());
  copy(flat(log.vectors), flat(scaled));
  scale_columns(scaled, log.values);
  multiply(scaled, adjoint(log.vectors), write(sum), weight, 1);
  return squared_norm(log.values);
}

template <class T>
void BasicSpd<T>::gradient_from_logs(Point x, ConstSpan sum, Span gradient) const {
  scale(-1, sum, gradient);
  symmetrise(write(gradient));
  triangular_congruence(adjoint(inverse_root(x)), read(gradient), write(gradient));
}

// The mean lies between the harmonic and the arithmetic one. Their midpoint shares its invariance under congruence and
// inversion, and is the mean itself for two points of equal weight.
template <class T>
bool BasicSpd<T>::estimate_mean(const WeightedPoints& points, MutablePoint mean) const {
  Scratch scratch;
  const MutablePoint arithmetic = scratch_point(scratch, *this);
  const MutablePoint harmonic = scratch_point(scratch, *this);
  const Span path = scratch.vector(this->size());
  fill(arithmetic.values, 0);
  fill(harmonic.values, 0);
  for (Index i = 0; i < points.count(); ++i) {
    add_scaled(points.weights[i], points[i].values, arithmetic.values);
    multiply(inverse_root(points[i]), adjoint(inverse_root(points[i])), write(harmonic.values), points.weights[i], 1);
  }
  if (!prepare(arithmetic) || !prepare(harmonic)) return false;
  multiply(inverse_root(harmonic), adjoint(inverse_root(harmonic)), write(harmonic.values));
  if (!prepare(harmonic)) return false;
  log(arithmetic, harmonic, path);
  return exp(arithmetic, path, 0.5, mean);
}

template class BasicSpd<double>;
template class BasicSpd<Complex>;

}  // namespace rmopt
