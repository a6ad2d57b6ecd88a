#include "manifolds/orthogonal/sphere.hpp"

#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

template <class T>
std::string Sphere<T>::name() const {
  return text(this->field(), "Sphere(", this->rows().total, ")");
}

template <class T>
Capabilities Sphere<T>::capabilities() const {
  return kStandard | kEmbedded | kCompact | kOrthonormalColumns | kExp | kLog | kInverseRetraction |
         kSecondOrderRetraction | (retract_by_exp_ ? 0 : kLooseRetraction | kDifferentiatedRetraction);
}

template <class T>
ManifoldPtr Sphere<T>::with_retraction_at(Index index) const {
  return std::make_shared<Sphere>(this->rows(), index == 1);
}

template <class T>
void Sphere<T>::project(Point x, ConstSpan array, Span v) const {
  combine(1, array, -dot(x.values, array), x.values, v);
}

template <class T>
bool Sphere<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retract_by_exp_) return exp(x, v, t, y);
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

template <class T>
void Sphere<T>::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  combine(1, product, -dot(x.values, gradient), v, out);
  project(x, out, out);
}

template <class T>
bool Sphere<T>::nearest(ConstSpan array, MutablePoint y) const {
  const double length = norm(array);
  if (!std::isnormal(length)) return false;
  scale(1 / length, array, y.values);
  return true;
}

template <class T>
double Sphere<T>::infeasibility(ConstSpan array) const {
  return std::abs(norm(array) - 1);
}

template <class T>
bool Sphere<T>::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  const double angle = t * norm(v);
  combine(std::cos(angle), x.values, angle == 0 ? t : t * std::sin(angle) / angle, v, y.values);
  return nearest(y.values, y);
}

template <class T>
double Sphere<T>::distance(Point x, Point y) const {
  Scratch scratch;
  const Span sum = scratch.vector(this->size());
  combine(1, x.values, 1, y.values, sum);
  if (dimension() == 0 && norm(sum) < 1) fail(Status::kNumericalFailure, "no path joins the two points of ", name());
  // acos(x·y) loses half its digits for nearby points; the half-angle form keeps them all.
  return 2 * std::atan2(rmopt::distance(x.values, y.values), norm(sum));
}

template <class T>
void Sphere<T>::log(Point x, Point y, Span v) const {
  const double angle = distance(x, y);
  if (angle == 0 || dimension() == 0) return fill(v, 0);
  // y ∓ x is exact where y is near ±x, and has the same tangent part as y.
  combine(1, y.values, angle < kPi / 2 ? -1 : 1, x.values, v);
  project(x, v, v);
  project(x, v, v);
  double length = norm(v);
  if (angle > kPi / 2 && length < kEpsilon) {
    // Every direction leads to the opposite point.
    Random random(this->rows().first, kProbeStream);
    this->random_tangent(random, x, v);
    length = 1;
  }
  scale(length > 0 ? angle / length : 0, v, v);
}

template <class T>
void Sphere<T>::inverse_retract(Point x, Point y, Span v) const {
  if (retract_by_exp_) return log(x, y, v);
  const double cosine = dot(x.values, y.values);
  if (!(cosine > kEpsilon)) {
    fail(Status::kNumericalFailure, "the polar retraction reaches only the hemisphere around x, and x'y = ", cosine,
         "; use the logarithm");
  }
  combine(1 / cosine, y.values, -1 / cosine, x.values, v);
  project(x, v, v);
}

template <class T>
void Sphere<T>::retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const {
  if (retract_by_exp_) this->lacks(kDifferentiatedRetraction);
  combine(1, x.values, 1, v, out);
  const double length = norm(out);
  combine(1 / length, u, -dot(out, u) / (length * length * length), out, out);
}

template <class T>
void Sphere<T>::retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const {
  retraction_derivative(x, v, array, out);  // As a map of arrays it is symmetric.
  project(x, out, out);
}

template class Sphere<double>;
template class Sphere<Complex>;

}  // namespace rmopt
