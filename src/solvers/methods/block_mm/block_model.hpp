#pragma once

#include "solvers/methods/block_mm/surrogate.hpp"

namespace rmopt {

/// What a model knows about its blocks. Each solver has its own, which may keep results for later calls as long as
/// they change no answer. Costs and weights are in the user's units, and x is the whole point.
class BlockModel {
 public:
  virtual ~BlockModel() = default;

  /// Whether `update` has a closed form for this surrogate. kAuto is whichever the model likes best.
  virtual bool solves(Index block, Surrogate surrogate, bool has_weight) const = 0;

  /// Writes the minimiser of the surrogate plus the model's term, over the model's set. False if there is none on the
  /// manifold, and the block then stays where it is.
  [[nodiscard]] virtual bool update(Index block, Surrogate surrogate, double lambda, Point x, MutablePoint out) = 0;

  /// Whether it has the two functions below, which share work with the updates and with each other.
  virtual bool has_objectives() const { return false; }
  /// The same as the problem's objective.
  virtual void evaluate(Point /*x*/, double& /*cost*/, Span /*gradient*/) {}
  /// f up to a constant, and the gradient of one block.
  virtual void evaluate_block(Index /*block*/, Point /*x*/, double& /*cost*/, Span /*gradient*/) {}
};

}  // namespace rmopt
