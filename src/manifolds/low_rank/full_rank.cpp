#include "manifolds/low_rank/full_rank.hpp"

#include "linalg/factorisations/spectrum.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

Index spectrum_size(std::string_view kind, Index rows, Index cols, Index doubles) {
  checked_shape(kind, rows, cols, doubles == 2);
  require(cols <= rows, kind, " has ", rows, " rows and rank = ", cols, "; the rank must be from 1 to ", rows);
  return cols * (cols * doubles + 1);
}

}  // namespace

template <class T>
BasicFullRank<T>::BasicFullRank(std::string_view kind, Index rows, Index cols, double raised_level)
    : Manifold({rows, cols, kIsComplex<T>}, spectrum_size(kind, rows, cols, kDoublesIn<T>)),
      raised_level_(raised_level) {}

template <class T>
std::string BasicFullRank<T>::name() const {
  return text("FullRank(", rows(), ", ", cols(), ")");
}

// Singular matrices wall the square ones into two parts. Among tall ones a path can step round them at no cost.
template <class T>
Capabilities BasicFullRank<T>::capabilities() const {
  return kStandard | kEmbedded | kOpen | kCone | kExp | kInverseRetraction | kDifferentiatedRetraction |
         kSecondOrderRetraction | kLooseRetraction | (rows() > cols() ? kLog : 0U);
}

template <class T>
bool BasicFullRank<T>::prepare(MutablePoint x) const {
  const Span values = values_in(x.cache);
  return right_singular_pairs(read(x.values), as_matrix<T>(x.cache, cols(), cols()), values) && is_full_rank(values);
}

template <class T>
bool BasicFullRank<T>::raise_rank(MutablePoint y, double level, double fallback_size) const {
  return raise_to_full_rank(write(y.values), level, fallback_size, as_matrix<T>(y.cache, cols(), cols()),
                            values_in(y.cache));
}

template <class T>
void BasicFullRank<T>::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
}

template <class T>
bool BasicFullRank<T>::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return raise_rank(y, raised_level_, rmopt::norm(values_in(x.cache)));
}

template <class T>
bool BasicFullRank<T>::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  return raise_rank(y, kClearOfRounding, 0);
}

template <class T>
double BasicFullRank<T>::infeasibility(ConstSpan array) const {
  return is_full_rank(read(array)) ? 0 : kInfinity;
}

template <class T>
void BasicFullRank<T>::log(Point x, Point y, Span v) const {
  if (!has(kLog)) lacks(kLog);
  inverse_retract(x, y, v);
}

template <class T>
void BasicFullRank<T>::inverse_retract(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
}

template <class T>
void BasicFullRank<T>::retraction_derivative(Point /*x*/, ConstSpan /*v*/, ConstSpan u, Span out) const {
  copy(u, out);
}

template class BasicFullRank<double>;
template class BasicFullRank<Complex>;

}  // namespace rmopt
