#pragma once

#include <functional>
#include <memory>
#include <string>

#include "solvers/steps/barzilai_borwein.hpp"

namespace rmopt {

/// A point and a gradient there, whole or from a batch. It owns nothing.
struct Origin {
  Point point;
  ConstSpan euclidean_gradient;
  ConstSpan gradient;
  double gradient_norm = 0;
};

inline Origin origin_of(const Iterate& x) { return {x, x.euclidean_gradient, x.gradient, x.gradient_norm}; }

/// The curve t ↦ φ⁻¹(φ(x) − t Dφ(x)[grad f]) of a mirror map φ, with the memory that one solver needs to follow it.
class MirrorCurve {
 public:
  explicit MirrorCurve(const Manifold& manifold) : manifold_(manifold) {}
  MirrorCurve(const MirrorCurve&) = delete;
  MirrorCurve& operator=(const MirrorCurve&) = delete;
  virtual ~MirrorCurve() = default;

  /// Whether the curve knows its velocity at t = 0. That of a potential would take the inverse of its Hessian.
  virtual bool has_velocity() const { return true; }

  /// Starts the curve at x, and writes the velocity if it has one, which must stay there until the next call. What a
  /// random curve draws depends only on its seed and the `iteration`.
  virtual void aim(const Origin& x, Index iteration, Span velocity) = 0;

  /// For a random curve that led nowhere: aims along its mean instead. False for any other curve.
  virtual bool aim_without_noise(const Origin& /*x*/, Span /*velocity*/) { return false; }

  /// Writes the point at step t from the x that it was aimed at. False asks for a shorter step.
  [[nodiscard]] virtual bool reach(const Origin& x, double t, MutablePoint y) = 0;

  /// The derivative of f at that x along a tangent.
  virtual double slope(const Origin& x, ConstSpan tangent) const {
    return manifold_.inner(x.point, x.gradient, tangent);
  }

  /// The secant of a step from that x to `next` along `direction`.
  virtual Secant secant(const Iterate& x, ConstSpan direction, const Iterate& next) const {
    return secant_of_step(manifold_, x, direction, next);
  }

 protected:
  const Manifold& manifold_;
};

/// A family of local diffeomorphisms φ, one around each point (Jiang, Shi and Tan, Algorithm 1). It is immutable.
class MirrorMap : public Lifeline {
 public:
  /// Why it does not fit the problem's manifold, as a whole clause; empty if it does.
  virtual std::string misfit(const Problem& problem) const = 0;

  /// Whether its curves stay within the problem's constraints. Those of other maps are projected onto them.
  virtual bool keeps_to_constraints() const { return false; }

  /// The reference that it is the gradient of, or null.
  virtual ReferencePtr potential() const { return nullptr; }

  /// For a problem that it fits.
  virtual std::unique_ptr<MirrorCurve> curve(Objective& objective) const = 0;
};

using MirrorMapPtr = std::shared_ptr<const MirrorMap>;

/// Example 1. Throws kUnsupported if the gradient of the reference has no inverse.
MirrorMapPtr potential_map(ReferencePtr reference);
/// Example 2.
MirrorMapPtr logarithm_map();
/// Example 3.
MirrorMapPtr cayley_map();
MirrorMapPtr retraction_map();

/// The two halves of a user's map, as in rmopt/mirror_map.h.
struct CustomMirrorFunctions {
  std::function<void(ConstSpan x, ConstSpan tangent, Span dual_point, Span dual_tangent)> to_dual;
  std::function<bool(ConstSpan x, ConstSpan dual_point, ConstSpan dual_step, Span y)> to_primal;
};

MirrorMapPtr custom_map(CustomMirrorFunctions functions, Index size, Index dual_size);

/// Null removes the problem's map. Throws kUnsupported, and changes nothing, if the map does not fit the manifold.
void set_mirror_map(Problem& problem, const MirrorMapPtr& map);

/// The problem's own map, or else the best that fits.
MirrorMapPtr mirror_map_of(const Problem& problem);

/// Why mirror descent cannot use mirror_map_of(problem), in words that follow its name; empty if it can.
std::string objection_to_mirror_map(const Problem& problem);

}  // namespace rmopt
