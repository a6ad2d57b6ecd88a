#pragma once

#include "solvers/steps/barzilai_borwein.hpp"
#include "solvers/steps/prox/tangent_prox.hpp"

namespace rmopt {

/// The stationarity of the proximal methods, and what they learn about their step from the solve that measures it.
class ProxResidual {
 public:
  explicit ProxResidual(const Objective& objective) : objective_(objective), prox_(objective), spare_(objective) {}

  /// Forgets any earlier run, and returns a step that moves x by a fair part of its length scale at most.
  double start(const Iterate& x);

  /// Solves at x with this step and TangentProx's `accuracy`, and gives x its stationarity, prox point and multiplier.
  void measure(Iterate& x, double step, double accuracy = 0.1);
  /// That solve.
  const TangentProx& prox() const { return prox_; }

  /// Another solve at the measured point, which leaves the first as it is.
  const TangentProx& solve_again(const Iterate& x, double step, double accuracy);

  /// A long step makes the residual look smaller. This takes it again at the inverse of the largest recent curvature.
  bool confirm(const Iterate& x, double threshold);

  /// Of the step from the measured point along `direction`. The terms count by their multiplier, through which they
  /// feel the curvature of the manifold. Writes the change of the gradient too, unless that span is empty.
  Secant secant(const Iterate& x, ConstSpan direction, const Iterate& next, Span change = {});

  /// Beyond this step the prox flattens everything, and the residual says nothing.
  double longest_step(const Iterate& x) const;

  Index scratch_size() const { return prox_.scratch_size(); }

 private:
  const Objective& objective_;
  TangentProx prox_;
  TangentProx spare_;
  double step_ = 0;
  double cautious_step_ = 0;
};

}  // namespace rmopt
