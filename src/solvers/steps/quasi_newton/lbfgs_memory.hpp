#pragma once

#include <memory>

#include "solvers/steps/line_search.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {

/// The latest steps and changes of the gradient, which stand for an inverse Hessian H.
class LbfgsMemory {
 public:
  virtual ~LbfgsMemory() = default;

  virtual void clear() = 0;
  virtual bool empty() const = 0;

  /// Writes −H grad f(x) to `direction`. With no pairs, H is the preconditioner.
  virtual Path direction(const Iterate& x, Span direction) = 0;

  /// Learns from a step along `direction`, unless it shows no positive curvature.
  virtual void add(const Iterate& x, ConstSpan direction, const Iterate& next) = 0;

  /// Prepares for a direction at an x that is not where the last step ended.
  virtual void jump_to(const Iterate& x) = 0;
};

/// For a manifold with coordinates. The pairs are plain arrays that are never transported, so the recursion runs on
/// their small table of products. An iteration reads the pairs twice, and applies the preconditioner once.
std::unique_ptr<LbfgsMemory> make_array_memory(const Manifold& manifold, Index pairs, Preconditioner& preconditioner);

/// For a custom manifold with a metric of its own: the two-loop recursion, on pairs that are transported at each step.
std::unique_ptr<LbfgsMemory> make_transported_memory(const Manifold& manifold, Index pairs,
                                                     Preconditioner& preconditioner);

/// Whether a pair with these products is worth keeping: the angle between s and y is clearly below a right one.
inline bool shows_curvature(double ss, double sy, double yy) { return sy > 0 && (sy / ss) * (sy / yy) > 1e-20; }

}  // namespace rmopt
