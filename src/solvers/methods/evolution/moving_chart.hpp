#pragma once

#include "manifolds/point_storage.hpp"

namespace rmopt {

/// Names the points near a centre by as many numbers as the manifold has dimensions: u stands for the retraction of
/// Σ uᵢbᵢ, for a basis b of the tangents that is orthonormal in the manifold's coordinates.
class MovingChart {
 public:
  explicit MovingChart(const Manifold& manifold);

  Point centre() const { return centre_; }
  /// With a new basis.
  void place_at(Point x, Random& random);
  /// Moves the centre to u, and turns the basis no more than it must. False, with no change, if there is no such point.
  bool move_to(ConstSpan u);

  /// At the centre.
  void tangent(ConstSpan u, Span v) const;
  [[nodiscard]] bool point(ConstSpan u, MutablePoint y) const;

 private:
  bool fit_basis(Point x, ConstSpan from, Span to) const;

  const Manifold& manifold_;
  PointBuffer centre_;
  PointBuffer next_centre_;
  Buffer basis_;  // Empty if the coordinates are minimal already.
  Buffer next_basis_;
};

}  // namespace rmopt
