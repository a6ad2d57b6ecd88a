#pragma once

#include "solvers/block_mm/partition.hpp"
#include "solvers/block_mm/prox_step.hpp"

namespace rmopt {

/// The gradient mapping of a whole point, block by block, for a problem with terms or sets.
class Stationarity {
 public:
  /// Both must outlive it.
  Stationarity(Objective& objective, const std::vector<BlockSetup>& setups);

  void reset();

  /// Gives an evaluated iterate its stationarity and the prox points of its terms.
  void measure(Iterate& x);

  /// Roughly the size of the terms' subgradients.
  double term_force(const Iterate& x) const;

  /// Whether a Newton step on the mapping is clearly longer than `limit`, from a few more evaluations. A residual that
  /// is small beside the stiffest curvature can still be a long way from zero along a flat direction.
  bool is_far_from_a_root(const Iterate& x, double limit);

  Index scratch_size() const;

 private:
  double evaluate(std::vector<ProxStep>& steps, const Iterate& x, Span mapping, Span prox_points) const;
  bool probe(const Iterate& x, ConstSpan direction, double step, Span mapping);

  Objective& objective_;
  const std::vector<BlockSetup>& setups_;
  std::vector<ProxStep> steps_;
  std::vector<ProxStep> probe_steps_;  // Their own, so that probing leaves no trace in the run.
  Iterate nearby_;
};

}  // namespace rmopt
