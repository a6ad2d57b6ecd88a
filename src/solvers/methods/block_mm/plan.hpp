#pragma once

#include <map>

#include "problem/problem.hpp"
#include "solvers/methods/block_mm/block_model.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// What the user has said about one block. Each function may be empty, and takes the whole point.
struct BlockChoice {
  Surrogate surrogate = Surrogate::kAuto;
  std::function<void(Point x, double lambda, Span updated)> update;
  /// The R of the linear surrogate.
  std::function<void(Point x, Span r)> linear_part;
  std::function<bool(Point x, double& cost, Span gradient)> objective;
  std::function<double(Index sweep)> weight;
};

/// What block MM alone reads from a problem.
struct BlockPlan final : Extension {
  const BlockChoice& choice(Index block) const;

  std::map<Index, BlockChoice> blocks;
  /// For the blocks that are not listed.
  BlockChoice others;

  std::function<std::unique_ptr<BlockModel>()> make_model;
  /// The terms and sets that the model's closed forms take into account.
  std::vector<std::shared_ptr<const Lifeline>> model_parts;
  /// Stands for "auto" in a problem that is best treated as one block, until its blocks are told apart.
  Surrogate joint_surrogate = Surrogate::kAuto;
};

/// The problem's plan, or an empty one.
const BlockPlan& plan_of(const Problem& problem);

/// Calls edit(choice) for one block, or for all of them with kWholePoint.
void edit_blocks(Problem& problem, Index block, FunctionRef<void(BlockChoice&)> edit);

/// Makes a model of a problem that has all its terms and sets, and sends "auto" to block MM.
void make_block_model(Problem& problem, std::function<std::unique_ptr<BlockModel>()> make_model);

/// The same for a model with no closed forms, whose blocks all move at once.
void make_joint_model(Problem& problem, Surrogate surrogate);

/// The weights lambda decayⁿ. Checks both numbers.
std::function<double(Index sweep)> geometric_weights(double lambda, double decay);

}  // namespace rmopt
