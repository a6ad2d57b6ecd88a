#pragma once

#include <memory>

#include "solvers/steps/line_search.hpp"
#include "solvers/steps/quasi_newton/column_scaling.hpp"

namespace rmopt {

/// The latest steps and changes of the gradient, which stand for an inverse Hessian H.
class LbfgsMemory {
 public:
  virtual ~LbfgsMemory() = default;

  virtual void clear() = 0;
  virtual bool empty() const = 0;

  /// Writes −H grad f(x) to `direction`. With no pairs, H is the identity or the preconditioner.
  virtual Path direction(const Iterate& x, Span direction) = 0;

  /// Learns from a step along `direction`, unless it shows no positive curvature.
  virtual void add(const Iterate& x, ConstSpan direction, const Iterate& next) = 0;

  /// Prepares for a direction at an x that is not where the last step ended.
  virtual void jump_to(const Iterate& x) = 0;
};

/// For the Euclidean metric with no preconditioner. The pairs stay plain arrays and are never transported, so the
/// recursion runs on their small table of products, and an iteration reads the pairs only twice. `scaling` may
/// be null.
std::unique_ptr<LbfgsMemory> make_array_memory(const Manifold& manifold, Index pairs,
                                               std::unique_ptr<ColumnScaling> scaling);

/// For any metric and preconditioner: the two-loop recursion, on pairs that are transported at each step.
std::unique_ptr<LbfgsMemory> make_transported_memory(Objective& objective, Index pairs);

/// Whether a pair with these products is worth keeping: the angle between s and y is clearly below a right one.
inline bool shows_curvature(double ss, double sy, double yy) { return sy > 0 && (sy / ss) * (sy / yy) > 1e-20; }

}  // namespace rmopt
