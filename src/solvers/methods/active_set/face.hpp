#pragma once

#include <memory>

#include "problem/objective.hpp"

namespace rmopt {

/// One block's part of the arrays that all faces fill together. They have an entry for each of the face's coordinates.
struct FaceArrays {
  /// Of f.
  Span gradient;
  /// A diagonal guess at the inverse Hessian.
  Span steps;
  /// The gradient of the cost along the face: that of f, plus the force of the set or the term.
  Span residual;
  /// 1 for an entry that may move, and 0 for one that is held.
  Span is_free;
  /// The move of each held entry onto its bound or kink, and 0 for the others.
  Span landing;
};

/// The piece of one block's set, or the pattern of its term's zeros, on which the cost is smooth around a point.
///
/// A direction is an array of the face's coordinates. By default those are the block's own entries, and nothing is
/// held. All functions but `identify` refer to the point that it was last given.
class Face {
 public:
  Face(const Manifold& manifold, const FaceArrays& arrays) : manifold_(manifold), arrays_(arrays) {}
  Face(const Face&) = delete;
  Face& operator=(const Face&) = delete;
  virtual ~Face() = default;

  /// Whether its entries may have different steps.
  virtual bool has_entry_steps() const { return true; }
  /// Whether its coordinates are the manifold's.
  virtual bool has_manifold_coordinates() const { return false; }
  /// Forgets any earlier run.
  virtual void reset() {}

  /// Finds the face that a projected or proximal gradient step from x lands on. It reads the gradient and the steps,
  /// writes the other arrays, and returns the stationarity. Where that step takes a solve, its error is about
  /// `accuracy` times its length.
  virtual double identify(Point x, double accuracy) = 0;

  /// Also holds the entries that a direction would take off the face at once, and says whether there are any.
  virtual bool hold_blocked(Point /*x*/, ConstSpan /*direction*/) { return false; }

  /// out = the minimiser over the free directions d of −⟨g, d⟩ + Σ dᵢ² / (2 stepsᵢ) + the term's quadratic part.
  virtual void solve(Point x, ConstSpan g, Span out);

  /// Changes the free entries of a direction, as little as the steps allow, so that it keeps to the face.
  virtual void align(Point /*x*/, Span /*direction*/) {}

  // These three are as in FreeSpace.
  virtual bool is_curved() const { return false; }
  virtual void fit_step(Point /*x*/, Span /*step*/) const {}
  virtual void add_curvature(ConstSpan /*direction*/, Span /*out*/) const {}

  /// The least positive multiple of a direction at which it meets the face's boundary.
  virtual double reach(Point /*x*/, ConstSpan /*direction*/) const { return kInfinity; }
  /// A multiple beyond which there is nothing to gain.
  virtual double longest_step(Point x, ConstSpan direction) const;

  /// Writes the point y at step t along a direction, bent to stay in the set or to stop at kinks, and the `chord` from
  /// x to y. False if there is no such point.
  [[nodiscard]] virtual bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) = 0;

  /// How much more the term charges y than x for straying from the face, which a retraction cannot help.
  virtual double stray_rise(Point /*y*/) const { return 0; }

  /// change += how the force of the set or the term changes from x to y, with its multipliers fixed.
  virtual void add_force_change(Point /*x*/, Point /*y*/, Span /*change*/) const {}

  /// Adds the term's multiplier to a Euclidean gradient, where the curvature of the manifold acts on it.
  virtual void add_force(Span /*euclidean_gradient*/) const {}

  /// For a term: a point at or near x with the term's exact zeros, and a subgradient there.
  virtual void report(Point /*x*/, Span /*prox_point*/, Span /*multiplier*/) const {}

  /// The size of the parts of the cost, as far as the gradient and the steps show them. Its rounding is ε times that.
  virtual double cost_size(Point x, ConstSpan euclidean_gradient) const;

  virtual Index scratch_size() const { return 0; }

 protected:
  double inner(Point x, ConstSpan a, ConstSpan b) const;

  const Manifold& manifold_;
  FaceArrays arrays_;
};

/// Whether a manifold is a whole Euclidean space, whose entries can be moved one by one.
inline bool is_euclidean_space(const Manifold& manifold) { return manifold.has(kFlat | kOpen | kEuclideanMetric); }

/// Carries the coordinates of a tangent from x to y, which is no work if the manifold has kCoordinates.
void transport_coordinates(const Manifold& manifold, Point x, Point y, Span coordinates);

/// For a block with a geodesic ball or, if `ball` is null, no set at all. It works in the manifold's coordinates,
/// unless that is a Euclidean space.
std::unique_ptr<Face> make_ball_face(const Manifold& manifold, const FaceArrays& arrays, const Constraint* ball);

// For sets in a Euclidean space.
std::unique_ptr<Face> make_box_face(const Manifold& manifold, const FaceArrays& arrays, const SetForm& box);
std::unique_ptr<Face> make_simplex_face(const Manifold& manifold, const FaceArrays& arrays, const SetForm& set);

}  // namespace rmopt
