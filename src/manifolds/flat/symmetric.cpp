#include "manifolds/flat/symmetric.hpp"

#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/vector.hpp"
#include "support/text.hpp"

namespace rmopt {

double asymmetry(ConstSpan array, Index n) {
  Scratch scratch;
  const Span skew = scratch.vector(array.size());
  copy(array, skew);
  skew_symmetrise(as_matrix(skew, n, n));
  const double size = norm(array);
  return size == 0 ? 0 : norm(skew) / size;
}

std::string Symmetric::name() const { return text("Symmetric(", order(), ")"); }

Capabilities Symmetric::capabilities() const {
  return kStandard | kEmbedded | kFlat | kCone | kExp | kLog | kInverseRetraction | kDifferentiatedRetraction |
         kSecondOrderRetraction | kLooseRetraction;
}

void Symmetric::project(Point /*x*/, ConstSpan array, Span v) const {
  copy(array, v);
  symmetrise(as_matrix(v, order(), order()));
}

bool Symmetric::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  combine(1, x.values, t, v, y.values);
  return nearest(y.values, y);
}

bool Symmetric::nearest(ConstSpan array, MutablePoint y) const {
  project(y, array, y.values);
  return std::isfinite(rmopt::norm(y.values));
}

double Symmetric::infeasibility(ConstSpan array) const { return asymmetry(array, order()); }

void Symmetric::log(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
  project(x, v, v);
}

}  // namespace rmopt
