#include "manifolds/positive/positive_orthant.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/runtime/parallel.hpp"
#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

namespace rmopt {

bool all_positive(ConstSpan values) {
  return std::all_of(values.begin(), values.end(), [](double value) { return value > 0 && value < kInfinity; });
}

double log_ratio(double y, double x) {
  const double ratio = y / x;
  if (ratio > 0.5 && ratio < 2) return std::log1p((y - x) / x);
  return std::isnormal(ratio) ? std::log(ratio) : std::log(y) - std::log(x);
}

std::string PositiveOrthant::name() const { return text("PositiveOrthant(", shape().rows, ", ", shape().cols, ")"); }

Capabilities PositiveOrthant::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kOpen | kCone | kPositiveEntries | kExp | kLog |
         kInverseRetraction | kDifferentiatedRetraction | kSecondOrderRetraction | kLooseRetraction;
}

double PositiveOrthant::inner(Point x, ConstSpan u, ConstSpan v) const {
  double total = 0;
  sum_over_rows(size(), 8.0 * static_cast<double>(size()), {&total, 1}, [&](Index first, Index count, double* partial) {
    double sum = 0;
    for (Index i = first; i < first + count; ++i) sum += (u[i] / x.values[i]) * (v[i] / x.values[i]);
    *partial += sum;
  });
  return total;
}

void PositiveOrthant::project(Point /*x*/, ConstSpan array, Span v) const { copy(array, v); }

bool PositiveOrthant::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  for_rows(size(), 30.0 * static_cast<double>(size()), [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) y.values[i] = x.values[i] * std::exp(t * (v[i] / x.values[i]));
  });
  return all_positive(y.values);
}

void PositiveOrthant::transport(Point x, Point y, ConstSpan u, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = u[i] / x.values[i] * y.values[i];
}

void PositiveOrthant::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  for (Index i = 0; i < size(); ++i) riemannian[i] = x.values[i] * euclidean[i] * x.values[i];
}

void PositiveOrthant::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  for (Index i = 0; i < size(); ++i) out[i] = x.values[i] * (x.values[i] * product[i] + v[i] * gradient[i]);
}

bool PositiveOrthant::nearest(ConstSpan array, MutablePoint y) const {
  const double floor = kEpsilon * rmopt::norm(array) / length_scale(y);
  for (Index i = 0; i < size(); ++i) y.values[i] = array[i] <= 0 ? floor : array[i];
  return all_positive(y.values);
}

double PositiveOrthant::infeasibility(ConstSpan array) const { return all_positive(array) ? 0 : kInfinity; }

void PositiveOrthant::random_point(Random& random, MutablePoint y) const {
  for (double& entry : y.values) entry = std::exp(random.normal() / 2);
}

// A factor of e in every entry.
double PositiveOrthant::length_scale(Point /*x*/) const { return std::sqrt(static_cast<double>(size())); }

void PositiveOrthant::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  for (Index i = 0; i < size(); ++i) coordinates[i] = v[i] / x.values[i];
}

void PositiveOrthant::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = coordinates[i] * x.values[i];
}

void PositiveOrthant::log(Point x, Point y, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = x.values[i] * log_ratio(y.values[i], x.values[i]);
}

void PositiveOrthant::retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const {
  for (Index i = 0; i < size(); ++i) out[i] = u[i] * std::exp(v[i] / x.values[i]);
}

}  // namespace rmopt
