#include "manifolds/orthogonal/oblique.hpp"

#include <atomic>
#include <cmath>
#include <utility>

#include "linalg/runtime/parallel.hpp"
#include "manifolds/orthogonal/sphere.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

// Up to this length, plain loops over all the vectors beat a call of the sphere's kernels for each.
constexpr Index kShort = 32;

}  // namespace

ManifoldPtr Oblique::of_columns(Index n, Index p) {
  return std::make_shared<Oblique>(text("Oblique(", n, ", ", p, ")"), checked_shape("Oblique", n, p), n, false);
}

ManifoldPtr Oblique::of_complex_columns(Index n, Index p) {
  const Shape shape = checked_shape("ComplexOblique", n, p, true);
  return std::make_shared<Oblique>(text("ComplexOblique(", n, ", ", p, ")"), shape, 2 * n, false);
}

ManifoldPtr Oblique::of_phases(Index n) {
  return std::make_shared<Oblique>(text("UnitPhases(", n, ")"), checked_shape("UnitPhases", n, 1, true), 2, false);
}

Oblique::Oblique(std::string name, Shape shape, Index length, bool retract_by_exp)
    : Power(std::make_shared<Sphere<double>>(length, retract_by_exp),
            summarise_as_matrix(std::move(name), shape, Sphere<double>(length, retract_by_exp))),
      length_(length),
      retract_by_exp_(retract_by_exp) {}

Oblique::Summary Oblique::summarise_as_matrix(std::string name, Shape shape, const Manifold& sphere) {
  Summary summary = summarise(sphere, shape.size() / sphere.size());
  summary.name = std::move(name);
  summary.shape = shape;
  summary.depth = 0;
  return summary;
}

ManifoldPtr Oblique::with_retraction_at(Index index) const {
  return std::make_shared<Oblique>(name(), shape(), length_, index == 1);
}

std::string_view Oblique::infeasibility_formula() const {
  return shape().is_complex && length_ == 2 ? "the largest ||z| - 1| of an entry" : "the largest ||x| - 1| of a column";
}

double Oblique::length_scale(Point /*x*/) const {
  return std::sqrt(static_cast<double>(size()) / static_cast<double>(length_));
}

// Calls body(first, end) with the range of each vector in the array.
template <class Body>
void Oblique::for_vectors(const Body& body) const {
  for_rows(size() / length_, 4 * static_cast<double>(size()), [&](Index first, Index count) {
    for (Index j = first; j < first + count; ++j) body(j * length_, (j + 1) * length_);
  });
}

double Oblique::dot_at(Index first, ConstSpan a, ConstSpan b) const {
  double sum = 0;
  for (Index i = first; i < first + length_; ++i) sum += a[i] * b[i];
  return sum;
}

void Oblique::project(Point x, ConstSpan array, Span v) const {
  if (length_ > kShort) return Power::project(x, array, v);
  for_vectors([&](Index first, Index end) {
    const double normal = dot_at(first, x.values, array);
    for (Index i = first; i < end; ++i) v[i] = array[i] - normal * x.values[i];
  });
}

bool Oblique::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  if (length_ > kShort || retract_by_exp_) return Power::retract(x, v, t, y);
  std::atomic<bool> is_in_range = true;
  for_vectors([&](Index first, Index end) {
    for (Index i = first; i < end; ++i) y.values[i] = x.values[i] + t * v[i];
    const double square = dot_at(first, y.values, y.values);
    if (!(square > 1e-280 && square < 1e280)) is_in_range = false;
    const double factor = 1 / std::sqrt(square);
    for (Index i = first; i < end; ++i) y.values[i] *= factor;
  });
  return is_in_range || Power::retract(x, v, t, y);
}

void Oblique::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  if (length_ > kShort) return Power::hessian(x, gradient, product, v, out);
  for_vectors([&](Index first, Index end) {
    const double multiplier = dot_at(first, x.values, gradient);
    for (Index i = first; i < end; ++i) out[i] = product[i] - multiplier * v[i];
    const double normal = dot_at(first, x.values, out);
    for (Index i = first; i < end; ++i) out[i] -= normal * x.values[i];
  });
}

}  // namespace rmopt
