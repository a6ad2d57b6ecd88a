#include "manifolds/positive/hyperbolic.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

template <class T>
BasicSpan<T> spatial(BasicSpan<T> values) {
  return values.part(1, values.size() - 1);
}

// These fill in the first entry from the others.
bool complete_point(Span y) {
  y[0] = std::hypot(1.0, norm(spatial(y)));
  return std::isfinite(y[0] * y[0]);
}

void complete_tangent(Point x, Span v) { v[0] = dot(spatial(x.values), spatial(v)) / x.values[0]; }

// out = the spatial part of x over its norm, or 0 at the origin. Returns the norm.
double direction(Point x, Span out) {
  const double radius = norm(spatial(x.values));
  scale(std::isnormal(radius) ? 1 / radius : 0, spatial(x.values), out);
  return radius;
}

// Writes the part of `a` across `radial`, the direction of x, and returns its length along it. Far from the origin the
// first is tiny beside the second. A multiple of x itself is therefore taken away first, with a single rounding.
double split(Point x, ConstSpan radial, ConstSpan a, Span across) {
  const ConstSpan position = spatial(x.values);
  const double along = dot(radial, a);
  const double share = along / dot(radial, position);
  for (Index i = 0; i < a.size(); ++i) across[i] = std::isfinite(share) ? std::fma(-share, position[i], a[i]) : a[i];
  add_scaled(-dot(radial, across), radial, across);
  return along;
}

// Writes the spatial part of y after the isometry that takes x to the origin, and returns sinh(d / 2). That comes from
// the law of haversines, whose two terms are positive. acosh(−<x, y>) would lose half its digits for nearby points, and
// all of them far from the origin.
double view_from(Point x, Point y, Span seen) {
  Scratch scratch;
  const Span radial = scratch.vector(seen.size());
  const double from = direction(x, radial);
  const double to = norm(spatial(y.values));
  const double along = split(x, radial, spatial(y.values), seen);
  const double across = norm(seen);
  // The square root of to · (1 − cos θ), where θ is the angle between the points at the origin.
  const double sag = along > 0 ? across / std::sqrt(to + along) : std::sqrt(to - along);
  const double rise = std::asinh(to) - std::asinh(from);
  add_scaled(std::sinh(rise) - sag * sag * x.values[0], radial, seen);
  return std::hypot(std::sinh(rise / 2), std::sqrt(from / 2) * sag);
}

double half_chord(Point x, Point y) {
  Scratch scratch;
  return view_from(x, y, scratch.vector(x.values.size() - 1));
}

// d / sinh(d), from sinh(d / 2).
double arc_over_sine(double half) { return half == 0 ? 1 : std::asinh(half) / half / std::hypot(1.0, half); }

// v = factor · (y − cosh(d) x), a tangent at x towards y of length factor · sinh(d).
void towards(Point x, Point y, double half, double factor, Span v) {
  subtract(y.values, x.values, v);
  combine(factor, v, -2 * half * (half * factor), x.values, v);
  complete_tangent(x, v);
}

}  // namespace

std::string Hyperbolic::name() const { return text("Hyperbolic(", size(), ")"); }

Capabilities Hyperbolic::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kExp | kLog | kInverseRetraction | kSecondOrderRetraction;
}

// The spatial parts across the radius count in full, and those along it are divided by x₀.
double Hyperbolic::inner(Point x, ConstSpan u, ConstSpan v) const {
  Scratch scratch;
  const Span radial = scratch.vector(dimension());
  const double radius = direction(x, radial);
  const double u_along = dot(radial, spatial(u));
  const double v_along = dot(radial, spatial(v));
  double sum = (u_along / x.values[0]) * (v_along / x.values[0]);
  for (Index i = 0; i < dimension(); ++i) sum += (u[i + 1] - u_along * radial[i]) * (v[i + 1] - v_along * radial[i]);
  // The first entries add only rounding, unless an array is no tangent.
  const double u_time = u_along * (radius / x.values[0]);
  const double v_time = v_along * (radius / x.values[0]);
  const auto is_tangent = [](ConstSpan a, double time) { return std::abs(a[0] - time) <= 1e-6 * rmopt::norm(a); };
  return is_tangent(u, u_time) && is_tangent(v, v_time) ? sum : sum + (u_time * v_time - u[0] * v[0]);
}

// A + <x, A> x. A product that is only the rounding of a sum of tangents is dropped, since x would magnify it by x₀².
void Hyperbolic::project(Point x, ConstSpan array, Span v) const {
  const double normal = dot(spatial(x.values), spatial(array)) - x.values[0] * array[0];
  const double rounding = 1e4 * kEpsilon * x.values[0] * rmopt::norm(array);
  combine(1, array, std::abs(normal) <= rounding ? 0 : normal, x.values, v);
  complete_tangent(x, v);
}

bool Hyperbolic::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  const double length = t * norm(x, v);
  combine(std::cosh(length), x.values, length == 0 ? t : t * std::sinh(length) / length, v, y.values);
  return complete_point(y.values);
}

// u + <y, u> (x + y) / (1 + cosh d).
void Hyperbolic::transport(Point x, Point y, ConstSpan u, Span v) const {
  Scratch scratch;
  const Span spare = scratch.vector(size());
  const double half = half_chord(x, y);
  towards(x, y, half, 1 / (2 + 2 * half * half), spare);
  const double turn = inner(x, spare, u);
  combine(1, x.values, 1, y.values, spare);
  combine(1, u, turn, spare, v);
  complete_tangent(y, v);
}

// The projection of the gradient with its first entry negated.
void Hyperbolic::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  combine(1, euclidean, dot(x.values, euclidean), x.values, riemannian);
  complete_tangent(x, riemannian);
}

void Hyperbolic::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  this->gradient(x, product, out);
  add_scaled(dot(x.values, gradient), v, out);
}

// The nearest point has the spatial direction of the array, and the radius s at which 2s − a₀ s / √(1 + s²) is that of
// the array. This is convex in s for a₀ > 0 and otherwise concave, so Newton's method is monotone from these starts.
bool Hyperbolic::nearest(ConstSpan array, MutablePoint y) const {
  const double height = array[0];
  const Span rest = spatial(y.values);
  const double target = direction({array, {}}, rest);
  double radius = height > 0 && (target > 0 || height > 2) ? (target + height) / 2 : 0;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double time = std::hypot(1.0, radius);
    const double step = (2 * radius - height * (radius / time) - target) / (2 - height / time / time / time);
    if (!(height > 0 ? step > 0 : step < 0)) break;
    radius -= step;
  }
  if (!std::isnormal(target) && !rest.empty()) rest[0] = 1;  // Every direction is as near.
  scale(radius, rest, rest);
  return std::isfinite(height) && complete_point(y.values);
}

double Hyperbolic::infeasibility(ConstSpan array) const {
  return std::abs(array[0] / std::hypot(1.0, rmopt::norm(spatial(array))) - 1);
}

void Hyperbolic::random_point(Random& random, MutablePoint y) const {
  random.fill_normal(y.values);
  scale(1 / std::sqrt(static_cast<double>(size())), y.values, y.values);
  complete_point(y.values);
}

void Hyperbolic::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  Scratch scratch;
  const Span radial = scratch.vector(dimension());
  direction(x, radial);
  const double along = split(x, radial, spatial(v), coordinates);
  add_scaled(along / x.values[0], radial, coordinates);
}

void Hyperbolic::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  v[0] = dot(spatial(x.values), coordinates);
  combine(1, coordinates, v[0] / (1 + x.values[0]), spatial(x.values), spatial(v));
}

void Hyperbolic::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  const double outward = euclidean[0] + dot(spatial(x.values), spatial(euclidean)) / (1 + x.values[0]);
  combine(1, spatial(euclidean), outward, spatial(x.values), coordinates);
}

double Hyperbolic::distance(Point x, Point y) const { return 2 * std::asinh(half_chord(x, y)); }

void Hyperbolic::log(Point x, Point y, Span v) const {
  const double half = half_chord(x, y);
  towards(x, y, half, arc_over_sine(half), v);
}

double Hyperbolic::add_logs(Point x, const WeightedPoints& points, Span sum) const {
  Scratch scratch;
  const Span seen = scratch.vector(dimension());
  double total = 0;
  for (Index i = 0; i < points.count(); ++i) {
    const double half = view_from(x, points[i], seen);
    add_scaled(points.weights[i] * arc_over_sine(half), seen, spatial(sum));
    total += points.weights[i] * std::pow(2 * std::asinh(half), 2);
  }
  return total;
}

void Hyperbolic::gradient_from_logs(Point x, ConstSpan sum, Span gradient) const {
  from_coordinates(x, spatial(sum), gradient);
  scale(-1, gradient, gradient);
}

}  // namespace rmopt
