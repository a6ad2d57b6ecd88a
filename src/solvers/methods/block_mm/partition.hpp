#pragma once

#include "problem/objective.hpp"
#include "solvers/methods/block_mm/plan.hpp"

namespace rmopt {

/// One block of a sweep, with all that belongs to it.
struct BlockSetup {
  Index index = 0;
  Block block;
  /// In the objective's scale. It may be null, and so may the set.
  TermPtr term;
  ConstraintPtr set;
  /// Of this term's entries among those of all terms.
  Index term_offset = 0;
  const BlockChoice* choice = nullptr;
  /// It is a block of the model, and has no term or set but the model's.
  bool is_as_modelled = true;

  const Manifold& manifold() const { return *block.manifold; }
  bool is_smooth() const { return !term && !set; }
};

/// Whether a product is swept as one block, as it must be if a term or a set ties its factors together.
bool is_joint(const Problem& problem);

/// Why block MM cannot split the problem, in words that follow its name; empty if it can.
std::string objection_to_partition(const Problem& problem);

/// The blocks, in the order of a sweep.
std::vector<BlockSetup> partition(const Objective& objective);

}  // namespace rmopt
