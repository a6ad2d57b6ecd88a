#include "manifolds/manifold.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Shape checked_shape(std::string_view name, Index rows, Index cols, bool is_complex) {
  const Index entries = checked_product(name, rows, cols);
  require(!is_complex || entries <= kMaxSize / 2, name, " has size ", rows, " x ", cols,
          "; a complex array can hold at most ", kMaxSize / 2, " entries");
  return {rows, cols, is_complex};
}

// A few temporary points, the small matrices of a factorisation, and the partial sums of a split product.
Index Manifold::scratch_size() const {
  const Index least = std::min(shape_.rows, shape_.cols);
  const Index small = least * least * (shape_.is_complex ? 2 : 1);
  return 4 * (size() + cache_size()) + 24 * small + 32 * std::min<Index>(small, 16384) + 256 * least + 8192;
}

double Manifold::inner(Point /*x*/, ConstSpan u, ConstSpan v) const { return dot(u, v); }

double Manifold::norm(Point x, ConstSpan v) const {
  const double square = inner(x, v, v);
  if (square > 1e-280 && square < 1e280) return std::sqrt(square);
  const double length = rmopt::norm(v);
  if (length == 0 || !std::isfinite(length)) return length;
  Scratch scratch;
  const Span unit = scratch.vector(v.size());
  for (Index i = 0; i < v.size(); ++i) unit[i] = v[i] / length;
  return length * std::sqrt(std::max(inner(x, unit, unit), 0.0));
}

void Manifold::random_point(Random& random, MutablePoint y) const {
  Scratch scratch;
  const Span array = scratch.vector(size());
  for (int attempt = 0; attempt < 100; ++attempt) {
    random.fill_normal(array);
    if (nearest(array, y)) return;
  }
  fail(Status::kNumericalFailure, "found no random point on ", name(), "; give a start");
}

void Manifold::random_tangent(Random& random, Point x, Span v) const {
  random.fill_normal(v);
  project(x, v, v);
  project(x, v, v);  // What little a thin tangent space keeps of an array needs a second pass to be accurate.
  const double length = dimension() > 0 ? norm(x, v) : 0;
  scale(length > 0 ? 1 / length : 0, v, v);
}

double Manifold::length_scale(Point x) const { return rmopt::norm(x.values); }

void Manifold::to_coordinates(Point /*x*/, ConstSpan v, Span coordinates) const { copy(v, coordinates); }

void Manifold::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  Scratch scratch;
  const Span v = scratch.vector(size());
  gradient(x, euclidean, v);
  to_coordinates(x, v, coordinates);
}

double Manifold::coordinate_inner(Point x, ConstSpan a, ConstSpan b) const {
  if (has(kCoordinates)) return dot(a, b);
  if (block_count() == 1 && block(0).manifold == this) return inner(x, a, b);
  double sum = 0;
  for (Index i = 0; i < block_count(); ++i) {
    const Block part = block(i);
    sum += part.manifold->coordinate_inner(part.of(x), part.of_coordinates(a), part.of_coordinates(b));
  }
  return sum;
}

bool Manifold::exp(Point, ConstSpan, double, MutablePoint) const { lacks(kExp); }

void Manifold::log(Point, Point, Span) const { lacks(kLog); }

double Manifold::distance(Point x, Point y) const {
  Scratch scratch;
  const Span v = scratch.vector(size());
  log(x, y, v);
  return norm(x, v);
}

void Manifold::inverse_retract(Point, Point, Span) const { lacks(kInverseRetraction); }

void Manifold::retraction_derivative(Point, ConstSpan, ConstSpan, Span) const { lacks(kDifferentiatedRetraction); }

void Manifold::retraction_derivative_adjoint(Point, ConstSpan, ConstSpan, Span) const {
  lacks(kDifferentiatedRetraction);
}

ManifoldPtr Manifold::with_retraction(std::string_view name) const {
  const std::vector<std::string_view> known = retractions();
  const auto found = std::find(known.begin(), known.end(), name);
  if (found == known.end()) {
    fail(Status::kUnknownName, "unknown retraction \"", name, "\" for ", this->name(), "; ", suggestion(name, known));
  }
  return with_retraction_at(found - known.begin());
}

Block Manifold::block(Index index) const {
  if (index == kWholePoint) return {this};
  if (index < 0 || index >= block_count()) {
    fail(Status::kInvalidArgument, "block is ", index, "; on ", name(), " it must be from 0 to ", block_count() - 1,
         ", or RMOPT_WHOLE_POINT");
  }
  return factor(index);
}

void Manifold::lacks(Capability capability) const {
  fail(Status::kUnsupported, "this needs a manifold with ", describe(capability), ", unlike ", name());
}

}  // namespace rmopt
