#pragma once

#include "solvers/methods/block_mm/update.hpp"

namespace rmopt {

/// The options that say how blocks are updated.
Options block_rule_options();

/// How one block is updated: the user's choice for it first, then the options, then the model's own way.
struct BlockRule {
  /// `model` may be null. Throws kUnsupported if the surrogate does not fit the block.
  BlockRule(const UpdateContext& context, BlockModel* model, const Settings& settings);

  /// The weight of a sweep, in the objective's scale. A proximal surrogate that was given none takes `automatic`.
  double weight(Index sweep, double automatic, Objective& objective) const;

  Index block;
  Surrogate surrogate;
  std::function<double(Index sweep)> weights;  ///< In the user's units; may be empty.
  std::unique_ptr<BlockUpdate> update;
};

}  // namespace rmopt
