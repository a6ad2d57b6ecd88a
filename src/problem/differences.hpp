#pragma once

#include "problem/objective.hpp"

namespace rmopt {

enum class Placement { kInside, kProjected, kOutside };

/// Projects a point that has left the problem's sets back onto them, where they have a projection.
Placement keep_within_sets(const Problem& problem, MutablePoint y);

/// Finite differences of f around an evaluated point, for when its derivatives are missing or in doubt.
class Differences {
 public:
  explicit Differences(Objective& objective) : objective_(objective), nearby_(objective.manifold()) {}

  /// The Riemannian Hessian along v, from one more gradient. False if f has no value on either side. A run that has
  /// `travelled` only a tiny part of the size of x has an offset, and gets a shorter difference.
  [[nodiscard]] bool hessian(const Iterate& x, ConstSpan v, Span out, double travelled = kInfinity);

  /// The Euclidean Hessian along a tangent v other than 0, likewise.
  [[nodiscard]] bool euclidean_hessian(const Iterate& x, ConstSpan v, Span out);

  /// How far the cost strays from what the gradient predicts, over moves in the last few digits of x.
  double cost_rounding(const Iterate& x);

  /// How the gradient changes over one such move, as a tangent at x. False if f has no value there.
  [[nodiscard]] bool gradient_rounding(const Iterate& x, Random& random, Span change);

  struct Slopes {
    double of_gradient;
    double of_cost;
  };

  /// Whether the cost has another slope than the gradient says, along the gradient or a random direction, by more than
  /// its rounding and at three lengths of step alike.
  bool gradient_disagrees(const Iterate& x, Slopes& slopes);

 private:
  bool move(const Iterate& x, ConstSpan v, double t);
  double probe(const Iterate& x, ConstSpan v, double length, double travelled);
  bool move_last_digits(const Iterate& x, Random& random, Span v);
  double central_difference(const Iterate& x, ConstSpan v, double h, double& rounding);

  Objective& objective_;
  Iterate nearby_;
};

}  // namespace rmopt
