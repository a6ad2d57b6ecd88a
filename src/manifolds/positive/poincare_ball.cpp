#include "manifolds/positive/poincare_ball.hpp"

#include <cmath>

#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

// How far inside the ball an array from outside is put: just clear of the rounding in its norm.
constexpr double kInside = 16 * kEpsilon;

// 1 − ‖x‖². Near the edge it cancels, so the rounding of each square and each difference is carried along.
double gap_of(ConstSpan x) {
  double gap = 1;
  double lost = 0;
  for (const double entry : x) {
    const double next = std::fma(-entry, entry, gap);
    lost += std::fma(-entry, entry, gap - next);
    gap = next;
  }
  return gap + lost;
}

double gap_at(Point x) { return x.cache[0]; }

}  // namespace

std::string PoincareBall::name() const { return text("PoincareBall(", size(), ")"); }

Capabilities PoincareBall::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kOpen | kExp | kLog | kInverseRetraction | kLooseRetraction |
         (retract_by_exp_ ? kSecondOrderRetraction : 0U);
}

ManifoldPtr PoincareBall::with_retraction_at(Index index) const {
  return std::make_shared<PoincareBall>(size(), index == 1);
}

bool PoincareBall::prepare(MutablePoint x) const {
  x.cache[0] = gap_of(x.values);
  return x.cache[0] > 0;
}

double PoincareBall::inner(Point x, ConstSpan u, ConstSpan v) const { return 4 * dot(u, v) / (gap_at(x) * gap_at(x)); }

void PoincareBall::project(Point /*x*/, ConstSpan array, Span v) const { copy(array, v); }

// Every long geodesic bends towards the edge, where the metric hides the gradient of a cost that stays bounded. A
// search along straight lines is not drawn there.
bool PoincareBall::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retract_by_exp_) return exp(x, v, t, y);
  combine(1, x.values, t, v, y.values);
  return prepare(y);
}

void PoincareBall::inverse_retract(Point x, Point y, Span v) const {
  retract_by_exp_ ? log(x, y, v) : subtract(y.values, x.values, v);
}

// The Möbius sum of x and w = tanh(d / 2) v / ‖v‖. It is written as a change to x, over a sum of two positive terms.
bool PoincareBall::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  const double half = t * rmopt::norm(v) / gap_at(x);
  const double radius = std::tanh(half);
  const double stretch = (half == 0 ? 1 : radius / half) * t / gap_at(x);
  combine(1, x.values, stretch, v, y.values);
  const double factor = gap_at(x) / (squared_norm(y.values) + gap_at(x) / std::pow(std::cosh(half), 2));
  combine(factor * stretch, v, factor * radius * radius, x.values, y.values);
  add_scaled(1, x.values, y.values);
  return prepare(y);
}

void PoincareBall::transport(Point x, Point y, ConstSpan u, Span v) const { scale(gap_at(y) / gap_at(x), u, v); }

void PoincareBall::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  scale(gap_at(x) * gap_at(x) / 4, euclidean, riemannian);
}

// (h + λ ((x·g) v − (x·v) g − (g·v) x)) / λ², from the Christoffel symbols of a conformal metric.
void PoincareBall::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const double inverse = gap_at(x) / 2;
  combine(inverse * inverse, product, inverse * dot(x.values, gradient), v, out);
  add_scaled(-inverse * dot(x.values, v), gradient, out);
  add_scaled(-inverse * dot(gradient, v), x.values, out);
}

bool PoincareBall::nearest(ConstSpan array, MutablePoint y) const {
  copy(array, y.values);
  if (prepare(y)) return true;
  scale((1 - kInside) / rmopt::norm(array), y.values, y.values);
  return prepare(y);
}

double PoincareBall::infeasibility(ConstSpan array) const { return gap_of(array) > 0 ? 0 : kInfinity; }

// About 1 from the origin.
void PoincareBall::random_point(Random& random, MutablePoint y) const {
  random.fill_normal(y.values);
  const double typical = std::sqrt(static_cast<double>(size()));
  scale(1 / (typical + std::hypot(typical, rmopt::norm(y.values))), y.values, y.values);
  y.cache[0] = gap_of(y.values);
}

void PoincareBall::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  scale(2 / gap_at(x), v, coordinates);
}

void PoincareBall::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  scale(gap_at(x) / 2, coordinates, v);
}

// The usual form with acosh would lose half its digits for nearby points.
double PoincareBall::distance(Point x, Point y) const {
  return 2 * std::asinh(rmopt::distance(x.values, y.values) / std::sqrt(gap_at(x) * gap_at(y)));
}

// It points along the Möbius sum of −x and y.
void PoincareBall::log(Point x, Point y, Span v) const {
  subtract(y.values, x.values, v);
  combine(1, v, -squared_norm(v) / gap_at(x), x.values, v);
  const double length = rmopt::norm(v);
  if (length > 0) scale(distance(x, y) / length * gap_at(x) / 2, v, v);
}

}  // namespace rmopt
