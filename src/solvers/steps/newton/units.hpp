#pragma once

#include "linalg/runtime/buffer.hpp"
#include "manifolds/factors.hpp"

namespace rmopt {

/// The largest that each entry of the point, and the point as a whole, has been in a run. A solution that is 0 has no
/// size of its own, and is measured against these.
class Reach {
 public:
  explicit Reach(const Manifold& manifold) : entries_(Buffer::uninitialised(manifold.size())) {}

  void reset(const Manifold& manifold, Point x);
  void observe(const Manifold& manifold, Point x);

  ConstSpan entries() const { return entries_; }
  double length() const { return length_; }

 private:
  Buffer entries_;
  double length_ = 0;
  double norm_ = 0;  // Of the array whose length was last taken.
};

/// Whether each coordinate is an entry of the array, which can change by itself and so may have a unit of its own.
inline bool has_independent_entries(const Manifold& factor) {
  return factor.has(kEuclideanMetric) && (factor.has(kFlat) || factor.has(kOpen)) &&
         factor.coordinate_size() == factor.size();
}

/// What makes a step from x long or short. Steps are in coordinates.
///
/// An entry of a linear space has its own size. On a curved factor an entry that happens to be 0 means nothing, so all
/// its coordinates have the factor's length scale.
class Units {
 public:
  Units(const Manifold& manifold, Point x, const Reach& reach, Scratch& scratch);

  /// The size of the point, which is never 0.
  double length() const { return length_; }
  /// Whether a coordinate is an entry of a linear space.
  bool has_own_size(Index i) const { return own_[i] != 0; }

  double norm(ConstSpan step) const;
  /// How far a step moves the point or any one entry, relative to its size.
  double largest_move(ConstSpan step) const;
  /// The relative error of a point whose Newton step this is, which `relative_tolerance` bounds.
  double error(ConstSpan step) const;
  /// The same for a step of which only the length is known.
  double error(double length) const;

  /// The direction of steepest descent if each entry had the size 1, scaled to a largest move of 1.
  void steepest_descent(ConstSpan gradient, Span out) const;

 private:
  const Manifold& manifold_;
  Point x_;
  Span sizes_;
  BasicSpan<char> own_;
  double own_length_;
  bool has_moved_;  // From the origin.
  double length_;
};

}  // namespace rmopt
