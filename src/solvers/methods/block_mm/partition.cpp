#include "solvers/methods/block_mm/partition.hpp"

#include <algorithm>

#include "support/arguments.hpp"

namespace rmopt {
namespace {

// About what the solver of one block's subproblems takes, beyond its arrays.
constexpr double kDoublesForEachBlock = 1024;

template <class Test>
bool any_part(const Problem& problem, const Test& test) {
  return std::any_of(problem.terms.begin(), problem.terms.end(), test) ||
         std::any_of(problem.constraints.begin(), problem.constraints.end(), test);
}

bool has_whole_part(const Problem& problem) {
  return any_part(problem, [](const auto& entry) { return entry.index == kWholePoint; });
}

bool tells_blocks_apart(const Problem& problem) {
  return !plan_of(problem).blocks.empty() ||
         any_part(problem, [](const auto& entry) { return entry.index != kWholePoint; });
}

}  // namespace

bool is_joint(const Problem& problem) {
  return has_whole_part(problem) ||
         (plan_of(problem).joint_surrogate != Surrogate::kAuto && !tells_blocks_apart(problem));
}

std::string objection_to_partition(const Problem& problem) {
  if (has_whole_part(problem) && tells_blocks_apart(problem)) {
    return "cannot treat blocks one by one while a term or a constraint on the whole point ties them together";
  }
  for (const ConstraintEntry& entry : problem.constraints) {
    if (!entry.set->has_projection()) return text("needs a projection onto the ", entry.set->name(), " constraint");
  }
  for (const TermEntry& entry : problem.terms) {
    const Manifold& manifold = *entry.block.manifold;
    if (entry.term->weak_convexity() > 0 && !manifold.has(kEuclideanMetric)) {
      return text("needs a convex term on ", manifold.name(), ", and ", entry.term->name(), " is not");
    }
    if (entry.term->is_indicator() && !manifold.has(kFlat)) {
      return text("takes the indicator of a set only in a Euclidean space, and not on ", manifold.name());
    }
  }
  return "";
}

std::vector<BlockSetup> partition(const Objective& objective) {
  const Problem& problem = objective.problem();
  const BlockPlan& plan = plan_of(problem);
  const bool joint = is_joint(problem);
  const Index count = joint ? 1 : problem.manifold->block_count();
  require_memory("block_mm, for all its blocks,", kDoublesForEachBlock * static_cast<double>(count));

  std::vector<BlockSetup> setups(count);
  for (Index i = 0; i < count; ++i) {
    setups[i] = {.index = i, .block = problem.manifold->block(joint ? kWholePoint : i), .choice = &plan.choice(i)};
  }
  const auto setup_of = [&](Index index, const std::shared_ptr<const Lifeline>& part) -> BlockSetup& {
    BlockSetup& setup = setups[std::max<Index>(index, 0)];
    if (std::count(plan.model_parts.begin(), plan.model_parts.end(), part) == 0) setup.is_as_modelled = false;
    return setup;
  };
  Index offset = 0;
  for (std::size_t k = 0; k < problem.terms.size(); ++k) {
    BlockSetup& setup = setup_of(problem.terms[k].index, problem.terms[k].term);
    setup.term = objective.terms()[k].term;
    setup.term_offset = std::exchange(offset, offset + problem.terms[k].output_size());
  }
  for (const ConstraintEntry& entry : problem.constraints) setup_of(entry.index, entry.set).set = entry.set;
  return setups;
}

}  // namespace rmopt
