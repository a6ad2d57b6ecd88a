#pragma once

#include "problem/objective.hpp"

namespace rmopt {

/// Finite differences of f around an evaluated point, for when its derivatives are missing or in doubt.
class Differences {
 public:
  explicit Differences(Objective& objective) : objective_(objective), nearby_(objective.manifold()) {}

  /// The Riemannian Hessian along v, from one more gradient. False if f has no value on either side. The step
  /// shrinks to suit small entries of x, by default no further than stays clear of the rounding in the large ones.
  [[nodiscard]] bool hessian(const Iterate& x, ConstSpan v, Span out, double max_shrink = 1e5);

  /// The same without leaving the constraint sets: `v` becomes the part of it that they allow. False if that is next to
  /// nothing.
  [[nodiscard]] bool feasible_hessian(const Iterate& x, Span v, Span out);

  /// |grad f(y) − grad f(x)| / |y − x| for a nearby y that meets the constraints, or 0 if it finds no such y.
  double gradient_variation(const Iterate& x);

  struct Slopes {
    double of_gradient;
    double of_cost;
  };

  /// Whether the cost clearly has another slope than the gradient says, along the gradient or a random direction.
  bool gradient_disagrees(const Iterate& x, Slopes& slopes);

 private:
  bool move(const Iterate& x, ConstSpan v, double t);
  double central_difference(const Iterate& x, ConstSpan v, double h);

  Objective& objective_;
  Iterate nearby_;
};

}  // namespace rmopt
