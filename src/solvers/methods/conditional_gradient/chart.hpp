#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The maps R and R⁻¹ of Chen and Fukuda on one manifold: exp and log, or the retraction and its inverse.
class Chart {
 public:
  /// A convex set holds the geodesics between its points, but need not hold a retraction's curves.
  Chart(const Manifold& manifold, bool prefers_geodesics)
      : manifold_(&manifold),
        is_geodesic_(manifold.has(kExp | kLog) && (prefers_geodesics || !manifold.has(kInverseRetraction))) {}

  static bool is_invertible(const Manifold& manifold) {
    return manifold.has(kExp | kLog) || manifold.has(kInverseRetraction);
  }

  bool is_geodesic() const { return is_geodesic_; }

  /// y = R_x(t v).
  [[nodiscard]] bool move(Point x, ConstSpan v, double t, MutablePoint y) const {
    return is_geodesic_ ? manifold_->exp(x, v, t, y) : manifold_->retract(x, v, t, y);
  }

  /// v = R_x⁻¹(y).
  void direction(Point x, Point y, Span v) const {
    is_geodesic_ ? manifold_->log(x, y, v) : manifold_->inverse_retract(x, y, v);
  }

 private:
  const Manifold* manifold_;
  bool is_geodesic_;
};

}  // namespace rmopt
