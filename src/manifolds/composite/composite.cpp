#include "manifolds/composite/composite.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "linalg/runtime/parallel.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// Operations and destructors recurse through the levels, so their number must not be left to the user.
constexpr int kMaxDepth = 32;

// A larger part makes better use of the threads by itself, and its temporaries might not fit a worker's Workspace.
constexpr Index kLargestThreadedPart = 4096;

}  // namespace

void Composite::Summary::add(const Manifold& part, Index copies) {
  if (part.ranks() != nullptr) {
    fail(Status::kUnsupported, "factor ", count, " has distributed rows; every factor must be whole on its rank");
  }
  const auto* nested = dynamic_cast<const Composite*>(&part);
  depth = std::max(depth, nested != nullptr ? nested->summary_.depth + 1 : 1);
  require(depth <= kMaxDepth, "products and powers are nested ", depth, " deep; the limit is ", kMaxDepth,
          ", so list the factors in one product");
  require(copies <= (kMaxSize - shape.rows) / part.size(), "the factors have ",
          static_cast<double>(shape.rows) + static_cast<double>(copies) * static_cast<double>(part.size()),
          " doubles or more; an array can hold at most ", kMaxSize);
  shape.rows += copies * part.size();
  capabilities &= part.capabilities();
  count += copies;
  dimension += copies * part.dimension();
  cache_size += copies * part.cache_size();
  coordinate_size += copies * part.coordinate_size();
  part_scratch = std::max(part_scratch, part.scratch_size());
  largest_part = std::max(largest_part, part.size());
}

Index Composite::scratch_size() const { return 2 * padded(size()) + summary_.part_scratch; }

// Calls body(index, block) for each part. No part's result depends on which thread has it.
template <class Body>
void Composite::for_parts(const Body& body) const {
  const bool is_threaded = has(kBuiltIn) && summary_.largest_part <= kLargestThreadedPart;
  const double work = is_threaded ? static_cast<double>(20 * summary_.count + 4 * size()) : 0;
  for_rows(summary_.count, work, [&](Index first, Index count) {
    for (Index i = first; i < first + count; ++i) body(i, part(i));
  });
}

bool Composite::all_parts(FunctionRef<bool(const Block&)> succeeds) const {
  std::atomic<bool> so_far = true;
  for_parts([&](Index, const Block& b) {
    if (so_far.load(std::memory_order_relaxed) && !succeeds(b)) so_far = false;
  });
  return so_far;
}

Span Composite::measure_parts(Scratch& scratch, FunctionRef<double(const Block&)> measure) const {
  const Span values = scratch.vector(summary_.count);
  for_parts([&](Index i, const Block& b) { values[i] = measure(b); });
  return values;
}

// The part that lacks it knows best what to say.
void Composite::need(Capability capability) const {
  if (has(capability)) return;
  for (Index i = 0; i < summary_.count; ++i) {
    if (!part(i).manifold->has(capability)) part(i).manifold->lacks(capability);
  }
}

bool Composite::prepare(MutablePoint x) const {
  return all_parts([&](const Block& b) { return b.manifold->prepare(b.of(x)); });
}

double Composite::inner(Point x, ConstSpan u, ConstSpan v) const {
  if (has(kEuclideanMetric)) return dot(u, v);
  Scratch scratch;
  const Span shares =
      measure_parts(scratch, [&](const Block& b) { return b.manifold->inner(b.of(x), b.of_const(u), b.of_const(v)); });
  return std::accumulate(shares.begin(), shares.end(), 0.0);
}

void Composite::project(Point x, ConstSpan array, Span v) const {
  for_parts([&](Index, const Block& b) { b.manifold->project(b.of(x), b.of_const(array), b.of(v)); });
}

bool Composite::retract(Point x, ConstSpan v, double t, MutablePoint y) const {
  return all_parts([&](const Block& b) { return b.manifold->retract(b.of(x), b.of_const(v), t, b.of(y)); });
}

void Composite::transport(Point x, Point y, ConstSpan u, Span v) const {
  if (has(kEuclideanMetric)) return project(y, u, v);
  for_parts([&](Index, const Block& b) { b.manifold->transport(b.of(x), b.of(y), b.of_const(u), b.of(v)); });
}

void Composite::gradient(Point x, ConstSpan euclidean, Span riemannian) const {
  for_parts([&](Index, const Block& b) { b.manifold->gradient(b.of(x), b.of_const(euclidean), b.of(riemannian)); });
}

void Composite::hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const {
  need(kHessian);
  for_parts([&](Index, const Block& b) {
    b.manifold->hessian(b.of(x), b.of_const(gradient), b.of_const(product), b.of_const(v), b.of(out));
  });
}

bool Composite::nearest(ConstSpan array, MutablePoint y) const {
  need(kNearestPoint);
  return all_parts([&](const Block& b) { return b.manifold->nearest(b.of_const(array), b.of(y)); });
}

double Composite::infeasibility(ConstSpan array) const {
  need(kNearestPoint);
  Scratch scratch;
  const Span violations = measure_parts(scratch, [&](const Block& b) {
    const double violation = b.manifold->infeasibility(b.of_const(array));
    return std::isnan(violation) ? kInfinity : violation;
  });
  return *std::max_element(violations.begin(), violations.end());
}

void Composite::random_point(Random& random, MutablePoint y) const {
  for (Index i = 0; i < summary_.count; ++i) {
    const Block b = part(i);
    b.manifold->random_point(random, b.of(y));
  }
}

double Composite::length_scale(Point x) const {
  Scratch scratch;
  return rmopt::norm(measure_parts(scratch, [&](const Block& b) { return b.manifold->length_scale(b.of(x)); }));
}

void Composite::to_coordinates(Point x, ConstSpan v, Span coordinates) const {
  for_parts([&](Index, const Block& b) {
    b.manifold->to_coordinates(b.of(x), b.of_const(v), b.of_coordinates(coordinates));
  });
}

void Composite::from_coordinates(Point x, ConstSpan coordinates, Span v) const {
  for_parts(
      [&](Index, const Block& b) { b.manifold->from_coordinates(b.of(x), b.of_coordinates(coordinates), b.of(v)); });
}

void Composite::gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const {
  for_parts([&](Index, const Block& b) {
    b.manifold->gradient_coordinates(b.of(x), b.of_const(euclidean), b.of_coordinates(coordinates));
  });
}

bool Composite::exp(Point x, ConstSpan v, double t, MutablePoint y) const {
  need(kExp);
  return all_parts([&](const Block& b) { return b.manifold->exp(b.of(x), b.of_const(v), t, b.of(y)); });
}

void Composite::log(Point x, Point y, Span v) const {
  need(kLog);
  for_parts([&](Index, const Block& b) { b.manifold->log(b.of(x), b.of(y), b.of(v)); });
}

double Composite::distance(Point x, Point y) const {
  need(kLog);
  Scratch scratch;
  return rmopt::norm(measure_parts(scratch, [&](const Block& b) { return b.manifold->distance(b.of(x), b.of(y)); }));
}

void Composite::inverse_retract(Point x, Point y, Span v) const {
  need(kInverseRetraction);
  for_parts([&](Index, const Block& b) { b.manifold->inverse_retract(b.of(x), b.of(y), b.of(v)); });
}

void Composite::retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const {
  need(kDifferentiatedRetraction);
  for_parts([&](Index, const Block& b) {
    b.manifold->retraction_derivative(b.of(x), b.of_const(v), b.of_const(u), b.of(out));
  });
}

void Composite::retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const {
  need(kDifferentiatedRetraction);
  for_parts([&](Index, const Block& b) {
    b.manifold->retraction_derivative_adjoint(b.of(x), b.of_const(v), b.of_const(array), b.of(out));
  });
}

}  // namespace rmopt
