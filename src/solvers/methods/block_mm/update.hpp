#pragma once

#include "solvers/loop/algorithm.hpp"
#include "solvers/methods/block_mm/sweep_point.hpp"

namespace rmopt {

/// One block's turn in a sweep. Costs and gradients are in the objective's scale.
struct Turn {
  /// The block's value when the turn began.
  Point anchor;
  double lambda = 0;
  /// A subproblem is solved to at most this stationarity, which is summable over the sweeps.
  double tolerance = 0;
  /// A block whose stationarity is below this is not worth a subproblem.
  double negligible = 0;
  /// A rise of the cost by less than this may be rounding.
  double noise = 0;
};

/// Lines 5 and 6 of Algorithm 1 of Li et al., for one block: it moves that block of the sweep's point.
class BlockUpdate {
 public:
  virtual ~BlockUpdate() = default;

  /// Forgets what earlier sweeps taught it.
  virtual void reset() {}
  /// Calls nothing that can be interrupted.
  virtual void begin(const Turn& /*turn*/) {}
  /// After an exception it is called again with the same turn, and ends as if there had been none.
  virtual StepResult finish(const Turn& turn) = 0;
  /// In the last turn.
  virtual Index inner_iterations() const { return 0; }
};

/// What an update works on. All of it outlives the update.
struct UpdateContext {
  Objective& objective;
  SweepPoint& point;
  const BlockSetup& setup;
};

std::unique_ptr<BlockUpdate> make_model_update(const UpdateContext& context, BlockModel& model, Surrogate surrogate);
std::unique_ptr<BlockUpdate> make_user_update(const UpdateContext& context);
std::unique_ptr<BlockUpdate> make_linear_update(const UpdateContext& context);
/// The prox-linear update with the weight that it is given.
std::unique_ptr<BlockUpdate> make_fixed_step_update(const UpdateContext& context);

/// When an inner solver has done enough.
struct InnerLimits {
  /// Of the block's stationarity at the start of its turn.
  double reduction;
  Index iterations;
};

/// Minimises f, or f plus a proximal term, by an inner solver. For kProxLinear it takes one backtracking step.
std::unique_ptr<BlockUpdate> make_subproblem_update(const UpdateContext& context, Surrogate surrogate,
                                                    InnerLimits limits);

}  // namespace rmopt
