#include "solvers/methods/block_mm/plan.hpp"

#include <cmath>

#include "solvers/steps/block_choices.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

void adopt(Problem& problem, std::shared_ptr<const BlockPlan> plan) {
  problem.set_extension(std::move(plan));
  problem.is_model = true;
  problem.preferred_algorithm = "block_mm";
}

}  // namespace

const BlockChoice& BlockPlan::choice(Index block) const {
  const auto found = blocks.find(block);
  return found != blocks.end() ? found->second : others;
}

const BlockPlan& plan_of(const Problem& problem) {
  static const BlockPlan empty;
  const auto* plan = problem.extension<BlockPlan>();
  return plan != nullptr ? *plan : empty;
}

void edit_blocks(Problem& problem, Index block, FunctionRef<void(BlockChoice&)> edit) {
  const bool is_everything = problem.manifold->block(block).manifold == problem.manifold.get();
  auto plan = std::make_shared<BlockPlan>(plan_of(problem));
  if (is_everything) {
    edit(plan->others);
    for (auto& [index, choice] : plan->blocks) edit(choice);
  } else {
    edit(plan->blocks.try_emplace(block, plan->others).first->second);
  }
  problem.set_extension(std::make_shared<const BlockChoicesMark>());
  problem.set_extension<BlockPlan>(std::move(plan));
}

void make_block_model(Problem& problem, std::function<std::unique_ptr<BlockModel>()> make_model) {
  auto plan = std::make_shared<BlockPlan>();
  plan->make_model = std::move(make_model);
  for (const TermEntry& entry : problem.terms) plan->model_parts.push_back(entry.term);
  for (const ConstraintEntry& entry : problem.constraints) plan->model_parts.push_back(entry.set);
  adopt(problem, std::move(plan));
}

void make_joint_model(Problem& problem, Surrogate surrogate) {
  auto plan = std::make_shared<BlockPlan>();
  plan->joint_surrogate = surrogate;
  adopt(problem, std::move(plan));
}

std::function<double(Index sweep)> geometric_weights(double lambda, double decay) {
  nonnegative_number("lambda", lambda);
  require(decay > 0 && decay <= 1, "decay is ", decay, "; it must be above 0 and at most 1");
  return [=](Index sweep) { return lambda * std::pow(decay, static_cast<double>(sweep)); };
}

}  // namespace rmopt
