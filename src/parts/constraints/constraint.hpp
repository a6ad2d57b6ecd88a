#pragma once

#include <memory>
#include <string>

#include "manifolds/manifold.hpp"

namespace rmopt {

class Box;
class Constraint;
using ConstraintPtr = std::shared_ptr<const Constraint>;

/// What a set is made of, for methods that move along its faces. It points into the set.
struct SetForm {
  enum class Kind { kOther, kBox, kSimplex, kL1Ball, kBall };

  Kind kind = Kind::kOther;
  const Box* box = nullptr;
  /// The total of a simplex, or the radius of a ball.
  double size = 0;
  /// Of a geodesic ball.
  Point center;
};

/// A closed, geodesically convex subset C of a manifold. It is immutable and takes its temporaries from a Scratch.
class Constraint : public Lifeline, public std::enable_shared_from_this<Constraint> {
 public:
  virtual std::string name() const = 0;

  /// This set as a subset of `manifold`; only such a set is ever asked the questions below. Throws kInvalidArgument if
  /// it does not fit or is empty, and kUnsupported if it makes no sense there. A new set that calls a user's callbacks
  /// must keep this one.
  virtual ConstraintPtr on(const ManifoldPtr& manifold) const = 0;

  /// How far x is outside, relative to the size of the set or the point: 0 inside, and about ε after rounding.
  virtual double violation(Point x) const = 0;

  virtual bool has_projection() const { return false; }
  /// Moves x to the nearest point of C, in the manifold's distance. False if there is none.
  [[nodiscard]] virtual bool project(MutablePoint /*x*/) const { return false; }

  virtual bool has_linear_oracle() const { return false; }
  /// y = argmin over C of ⟨g, log_x(y)⟩, for a Riemannian gradient g at x. False if that is unbounded.
  [[nodiscard]] virtual bool linear_oracle(Point /*x*/, ConstSpan /*g*/, MutablePoint /*y*/) const { return false; }

  /// If the set is the arrays with no negative entry and a fixed sum, that sum; otherwise 0.
  virtual double simplex_total() const { return 0; }

  virtual SetForm form() const { return {}; }
};

/// A point whose violation is no more than this is in the set.
inline constexpr double kMembershipTolerance = 1e-12;

}  // namespace rmopt
