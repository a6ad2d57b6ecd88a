#include "manifolds/positive/simplex.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/vector.hpp"
#include "manifolds/positive/positive_orthant.hpp"
#include "support/constants.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

double sum_of(ConstSpan values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

// By Michelot's iteration: the shift that suits the entries still above it only rises.
void keep_top(Span values, double total) {
  // Relative to the largest entry, so that the total is not lost beside huge ones.
  const double largest = *std::max_element(values.begin(), values.end());
  const double origin = std::abs(largest) > 2 * total ? largest : 0;
  double shift = largest - origin - 2 * total;
  for (Index previous = values.size() + 1;;) {
    double sum = 0;
    Index count = 0;
    for (const double entry : values) {
      if (entry - origin <= shift) continue;
      sum += entry - origin;
      ++count;
    }
    if (count >= previous) break;
    previous = count;
    shift = (sum - total) / static_cast<double>(count);
  }
  for (double& entry : values) entry = std::max(entry - origin - shift, 0.0);
}

std::string Simplex::name() const { return text("Simplex(", size(), ")"); }

Capabilities Simplex::capabilities() const {
  return kStandard | kUniquePoints | kCoordinates | kSimplex | kPositiveEntries | kExp | kLog | kInverseRetraction |
         (retract_by_exp_ ? kSecondOrderRetraction : 0U);
}

ManifoldPtr Simplex::with_retraction_at(Index index) const { return std::make_shared<Simplex>(size(), index == 1); }

bool Simplex::prepare(MutablePoint x) const {
  for (Index i = 0; i < size(); ++i) x.cache[i] = std::sqrt(x.values[i]);
  return all_positive(x.values);
}

bool Simplex::normalise(MutablePoint y) const {
  scale(1 / absolute_sum(y.values), y.values, y.values);
  return prepare(y);
}

double Simplex::inner(Point x, ConstSpan u, ConstSpan v) const {
  double sum = 0;
  for (Index i = 0; i < size(); ++i) sum += u[i] / x.values[i] * v[i];
  return sum;
}

void Simplex::project(Point x, ConstSpan array, Span v) const { combine(1, array, -sum_of(array), x.values, v); }

bool Simplex::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (retract_by_exp_) return exp(x, v, t, y);
  for (Index i = 0; i < size(); ++i) y.values[i] = t * v[i] / x.values[i];
  const double largest = *std::max_element(y.values.begin(), y.values.end());
  for (Index i = 0; i < size(); ++i) y.values[i] = x.values[i] * std::exp(y.values[i] - largest);
  const double floor = kLeastEntry * absolute_sum(y.values);
  for (double& entry : y.values) entry = std::max(entry, floor);
  return normalise(y);
}

// The parallel transport of u / √x on the sphere.
void Simplex::transport(Point x, Point y, ConstSpan u, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = u[i] / x.cache[i];
  const double turn = dot(y.cache, v) / (1 + dot(x.cache, y.cache));
  for (Index i = 0; i < size(); ++i) v[i] = y.cache[i] * (v[i] - turn * (x.cache[i] + y.cache[i]));
}

void Simplex::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  const double mean = dot(x.values, euclidean);
  for (Index i = 0; i < size(); ++i) riemannian[i] = x.values[i] * (euclidean[i] - mean);
  project(x, riemannian, riemannian);  // Near a minimum, the rounding in the mean is as large as the gradient.
}

// The projection of x h + v (g − x·g) / 2.
void Simplex::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  const double mean = dot(x.values, gradient);
  for (Index i = 0; i < size(); ++i) out[i] = x.values[i] * product[i] + v[i] * (gradient[i] - mean) / 2;
  project(x, out, out);
}

bool Simplex::nearest(ConstSpan array, MutablePoint y) const {
  if (!all_finite(array)) return false;
  copy(array, y.values);
  keep_top(y.values, 1);
  const double floor = kEpsilon / static_cast<double>(size());
  for (double& entry : y.values) entry = entry > 0 ? entry : floor;
  return normalise(y);
}

double Simplex::infeasibility(ConstSpan array) const {
  return all_positive(array) ? std::abs(absolute_sum(array) - 1) : kInfinity;
}

// Well inside, since a solver is slow to leave the boundary.
void Simplex::random_point(Random& random, MutablePoint y) const {
  for (double& entry : y.values) entry = std::exp(random.normal() / 2);
  normalise(y);
}

void Simplex::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  for (Index i = 0; i < size(); ++i) coordinates[i] = v[i] / x.cache[i];
}

void Simplex::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  for (Index i = 0; i < size(); ++i) v[i] = coordinates[i] * x.cache[i];
  project(x, v, v);
}

void Simplex::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  const double mean = dot(x.values, euclidean);
  for (Index i = 0; i < size(); ++i) coordinates[i] = x.cache[i] * (euclidean[i] - mean);
  add_scaled(-dot(x.cache, coordinates), x.cache, coordinates);  // As in `gradient`.
}

bool Simplex::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  const double angle = std::abs(t) * norm(x, v) / 2;
  if (!(angle < kPi / 2)) return false;
  const double cosine = std::cos(angle);
  const double along = angle == 0 ? t / 2 : t / 2 * std::sin(angle) / angle;
  for (Index i = 0; i < size(); ++i) {
    const double growth = cosine + along * v[i] / x.values[i];
    if (!(growth > 0)) return false;
    y.values[i] = x.values[i] * growth * growth;
  }
  return normalise(y);
}

// √y − √x and its norm, from y − x, which is exact for nearby points.
double Simplex::chord(Point x, Point y, Span out) const {
  for (Index i = 0; i < size(); ++i) out[i] = (y.values[i] - x.values[i]) / (y.cache[i] + x.cache[i]);
  return rmopt::norm(out);
}

double Simplex::distance(Point x, Point y) const {
  Scratch scratch;
  return 4 * std::asin(chord(x, y, scratch.vector(size())) / 2);
}

void Simplex::log(Point x, Point y, Span v) const {
  const double angle = 2 * std::asin(chord(x, y, v) / 2);
  const double stretch = angle == 0 ? 2 : 2 * angle / std::sin(angle);
  for (Index i = 0; i < size(); ++i) v[i] *= stretch * x.cache[i];
  project(x, v, v);
}

void Simplex::inverse_retract(Point x, Point y, Span v) const {
  if (retract_by_exp_) return log(x, y, v);
  for (Index i = 0; i < size(); ++i) v[i] = x.values[i] * log_ratio(y.values[i], x.values[i]);
  project(x, v, v);
}

}  // namespace rmopt
