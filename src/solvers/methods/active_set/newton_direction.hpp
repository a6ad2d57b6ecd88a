#pragma once

#include "problem/differences.hpp"
#include "solvers/methods/active_set/faces.hpp"

namespace rmopt {

/// Conjugate gradients on the Newton system within the faces, with the problem's Hessian or with differences of its
/// gradient.
class NewtonDirection {
 public:
  /// Whether one of those is all that the system needs.
  static bool applies_to(const Objective& objective);

  NewtonDirection(Objective& objective, Faces& faces)
      : objective_(objective), faces_(faces), lagrangian_(objective.manifold()), differences_(objective) {}

  /// Writes the inverse Hessian times the residual at x, until what is left of the residual is `accuracy` times its
  /// first. It stops early where the curvature is not positive, and returns false if that is at once.
  [[nodiscard]] bool solve(const Iterate& x, FreeMemory::Guess precondition, double accuracy, Span out);

 private:
  bool apply_hessian(const Iterate& x, ConstSpan v, Span out);
  void reduce(FreeMemory::Guess precondition, Span residual, Span out);

  Objective& objective_;
  Faces& faces_;
  Iterate lagrangian_;  // x, with the multipliers of the terms added to its Euclidean gradient.
  Differences differences_;
};

}  // namespace rmopt
