#pragma once

#include "manifolds/point.hpp"

namespace rmopt {

/// Points of one manifold, with their caches and weights.
struct WeightedPoints {
  Index count() const { return weights.size(); }
  Point operator[](Index i) const {
    return {values.part(i * point_size, point_size), caches.part(i * cache_size, cache_size)};
  }
  WeightedPoints part(Index first, Index count) const {
    return {values.part(first * point_size, count * point_size), caches.part(first * cache_size, count * cache_size),
            weights.part(first, count), point_size, cache_size};
  }

  ConstSpan values;
  ConstSpan caches;
  ConstSpan weights;
  Index point_size;
  Index cache_size;
};

/// What a manifold of nonpositive curvature can offer, as a second base, to average points faster than its logarithm
/// would: the logarithms are summed in coordinates of its own choice, and converted once.
class Averaging {
 public:
  /// `add_logs` is fastest on multiples of this many points.
  static constexpr Index kBatch = 8;

  virtual ~Averaging() = default;

  /// Adds Σ wᵢ log_x(pᵢ), in those coordinates, to `sum`, which has the length of a point. Returns Σ wᵢ dist(x, pᵢ)².
  virtual double add_logs(Point x, const WeightedPoints& points, Span sum) const = 0;
  /// Minus the tangent with the coordinates `sum`, as a Euclidean or a Riemannian gradient.
  virtual void gradient_from_logs(Point x, ConstSpan sum, Span gradient) const = 0;
  virtual bool gives_euclidean_gradient() const = 0;
  /// A point near the mean, for weights that sum to 1.
  [[nodiscard]] virtual bool estimate_mean(const WeightedPoints& points, MutablePoint mean) const = 0;
};

}  // namespace rmopt
