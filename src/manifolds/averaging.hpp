#pragma once

#include "manifolds/point.hpp"

namespace rmopt {

/// Points of one manifold, with their caches, and weights that sum to 1.
struct WeightedPoints {
  Index count() const { return weights.size(); }
  Point operator[](Index i) const {
    return {values.part(i * point_size, point_size), caches.part(i * cache_size, cache_size)};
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
  virtual ~Averaging() = default;

  /// Adds weight · log_x(y), in those coordinates, to `sum`, which has the length of a point. Returns dist(x, y)².
  virtual double add_log(Point x, Point y, double weight, Span sum) const = 0;
  /// The Euclidean gradient whose Riemannian one is minus the tangent with the coordinates `sum`.
  virtual void gradient_from_logs(Point x, ConstSpan sum, Span gradient) const = 0;
  /// A point near the mean, for less work than the logarithms take.
  [[nodiscard]] virtual bool estimate_mean(const WeightedPoints& points, MutablePoint mean) const = 0;
};

}  // namespace rmopt
