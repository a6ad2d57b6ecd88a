#include "manifolds/flat/symmetric.hpp"

#include <cmath>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/vector.hpp"
#include "support/text.hpp"

namespace rmopt {

template <class T>
double asymmetry(ConstSpan array, Index n, Symmetry symmetry) {
  Scratch scratch;
  const auto other = scratch.matrix<T>(n, n);
  copy(array, flat(other));
  symmetry == Symmetry::kSkew ? symmetrise(other) : skew_symmetrise(other);
  const double size = norm(array);
  return size == 0 ? 0 : norm(flat(other)) / size;
}

template double asymmetry<double>(ConstSpan, Index, Symmetry);
template double asymmetry<Complex>(ConstSpan, Index, Symmetry);

std::string Symmetric::name() const { return text(kind(symmetry_), "(", order(), ")"); }

// The sets that kFlat admits project each entry on its own, which would take a skew matrix out of its space.
Capabilities Symmetric::capabilities() const {
  return kStandard | kEmbedded | kCone | kExp | kLog | kInverseRetraction | kDifferentiatedRetraction |
         kSecondOrderRetraction | kLooseRetraction | (is_skew() ? 0U : kFlat);
}

void Symmetric::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
  const auto matrix = as_matrix(v, order(), order());
  is_skew() ? skew_symmetrise(matrix) : symmetrise(matrix);
}

bool Symmetric::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

bool Symmetric::nearest(ConstSpan array, MutablePoint y) const {
  project(y, array, y.values);
  return std::isfinite(rmopt::norm(y.values));
}

double Symmetric::infeasibility(ConstSpan array) const { return asymmetry<double>(array, order(), symmetry_); }

void Symmetric::log(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
  project(x, v, v);
}

}  // namespace rmopt
