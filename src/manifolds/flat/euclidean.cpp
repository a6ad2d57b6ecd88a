#include "manifolds/flat/euclidean.hpp"

#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/vector.hpp"
#include "support/text.hpp"

namespace rmopt {

template <class T>
std::string Euclidean<T>::name() const {
  return text(this->field(), "Euclidean(", this->rows().total, ", ", this->cols(), ")");
}

template <class T>
Capabilities Euclidean<T>::capabilities() const {
  return kStandard | kEmbedded | kOpen | kFlat | kCone | kExp | kLog | kInverseRetraction | kDifferentiatedRetraction |
         kSecondOrderRetraction | kLooseRetraction;
}

template <class T>
void Euclidean<T>::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
}

template <class T>
bool Euclidean<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return std::isfinite(norm(y.values));
}

template <class T>
void Euclidean<T>::hessian(Point /*x*/, ConstSpan /*gradient*/, ConstSpan product, ConstSpan /*v*/, Span out) const {
  copy(product, out);
}

template <class T>
bool Euclidean<T>::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  return std::isfinite(norm(array));
}

template <class T>
void Euclidean<T>::log(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
}

template class Euclidean<double>;
template class Euclidean<Complex>;

}  // namespace rmopt
