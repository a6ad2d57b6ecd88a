#include "manifolds/orthogonal/grassmann.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

template <class T>
std::string Grassmann<T>::name() const {
  return text(this->field(), "Grassmann(", this->rows().total, ", ", this->cols(), ")");
}

template <class T>
Capabilities Grassmann<T>::capabilities() const {
  // QR and polar give the same subspace, so here both are of second order.
  return kStandard | kEuclideanMetric | kOrthonormalBasis | kCompact | kExp | kLog | kInverseRetraction |
         kSecondOrderRetraction | (retraction_ == GrassmannRetraction::kExp ? 0U : kLooseRetraction);
}

template <class T>
ManifoldPtr Grassmann<T>::with_retraction_at(Index index) const {
  return std::make_shared<Grassmann>(this->rows(), this->cols(), static_cast<GrassmannRetraction>(index));
}

template <class T>
void Grassmann<T>::project(Point x, ConstSpan array, Span v) const {
  Scratch scratch;
  const auto vertical = scratch.matrix<T>(this->cols(), this->cols());
  cross(this->read(x.values), this->read(array), vertical);
  assign(vertical, vertical, -1);
  add_product(this->read(array), this->read(x.values), vertical, this->write(v));
}

template <class T>
bool Grassmann<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retraction_ == GrassmannRetraction::kQr) return this->retract_by_qr(x, v, t, y);
  return retraction_ == GrassmannRetraction::kPolar ? this->retract_by_polar(x, v, t, y) : exp(x, v, t, y);
}

// X cos(tS) + V sin(tS) S⁻¹ with S² = VᴴV. Both are power series in S², so the small eigenvalues need no accuracy.
template <class T>
bool Grassmann<T>::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  const Index p = this->cols();
  Scratch scratch;
  const auto vectors = scratch.matrix<T>(p, p);
  const auto scaled = scratch.matrix<T>(p, p);
  const auto function = scratch.matrix<T>(p, p);
  const Span squares = scratch.vector(p);
  const Span weights = scratch.vector(p);
  gram(this->read(v), vectors);
  if (!eigendecompose(vectors, squares)) return false;
  const auto apply = [&](const auto& of_angle) {
    for (Index j = 0; j < p; ++j) weights[j] = of_angle(t * std::sqrt(std::max(squares[j], 0.0)));
    assign(vectors, scaled);
    scale_columns(scaled, weights);
    multiply(scaled, adjoint(vectors), function);
  };
  apply([](double angle) { return std::cos(angle); });
  tall_product(this->read(x.values), function, this->write(y.values));
  apply([t](double angle) { return angle == 0 ? t : t * std::sin(angle) / angle; });
  add_product(this->read(y.values), this->read(v), function, this->write(y.values));
  return orthonormalise(this->write(y.values));
}

// With XᴴY = U cos(Θ) Wᴴ, the columns of (I − XXᴴ) Y W are orthogonal, with norms sin(Θ). Taking the sines from there
// keeps the digits of small angles, and no inverse is needed at a right angle.
template <class T>
void Grassmann<T>::stretch_principal_directions(Point x, Point y, double (*factor)(double, double), Span v) const {
  const Index p = this->cols();
  Scratch scratch;
  const auto overlap = scratch.matrix<T>(p, p);
  const auto u = scratch.matrix<T>(p, p);
  const auto wh = scratch.matrix<T>(p, p);
  const Span cosines = scratch.vector(p);
  const Span outside = scratch.vector(this->size());
  cross(this->read(x.values), this->read(y.values), overlap);
  if (!svd(overlap, u, cosines, wh)) fail(Status::kNumericalFailure, "found no principal angles on ", name());
  subtract(y.values, x.values, outside);
  project(x, outside, outside);
  assign(adjoint(wh), overlap);
  tall_product(this->read(outside), overlap, this->write(v));
  for (Index j = 0; j < p; ++j) cosines[j] = factor(norm(flat(this->read(v).columns(j, 1))), cosines[j]);
  scale_columns(overlap, cosines);
  multiply(overlap, adjoint(u), wh);
  tall_product(this->read(outside), wh, this->write(v));
  project(x, v, v);
}

template <class T>
void Grassmann<T>::log(Point x, Point y, Span v) const {
  const auto angle_by_sine = [](double sine, double cosine) { return sine > 0 ? std::atan2(sine, cosine) / sine : 1; };
  stretch_principal_directions(x, y, angle_by_sine, v);
}

template <class T>
void Grassmann<T>::inverse_retract(Point x, Point y, Span v) const {
  if (retraction_ == GrassmannRetraction::kExp) return log(x, y, v);
  const auto secant = [](double /*sine*/, double cosine) {
    if (cosine > 16 * kEpsilon) return 1 / cosine;
    fail(Status::kNumericalFailure, "this retraction reaches no subspace at a right angle to x; use the logarithm");
  };
  stretch_principal_directions(x, y, secant, v);
}

template class Grassmann<double>;
template class Grassmann<Complex>;

}  // namespace rmopt
