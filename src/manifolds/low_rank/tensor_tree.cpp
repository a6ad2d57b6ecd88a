#include "manifolds/low_rank/tensor_tree.hpp"

#include <algorithm>

#include "support/arguments.hpp"

namespace rmopt {
namespace {

// "(4, 5, 6)". Of a long list it gives the ends.
std::string listed(Sizes values) {
  constexpr Index kShown = 4;
  std::string list;
  for (Index k = 0; k < values.size(); ++k) {
    if (k < kShown || k >= values.size() - kShown) {
      append(list, k > 0 ? ", " : "", values[k]);
    } else if (k == kShown) {
      list += ", ...";
    }
  }
  return "(" + list + ")";
}

TensorTree begin_tree(std::string_view kind, Sizes sizes, Sizes ranks) {
  require(sizes.size() >= 2, "the order of ", kind, " is ", sizes.size(), "; it must be at least 2");
  TensorTree tree;
  for (Index k = 0; k < sizes.size(); ++k)
    tree.entries *= static_cast<double>(positive_size(text("sizes[", k, "]"), sizes[k]));
  for (Index k = 0; k < ranks.size(); ++k) positive_size(text("ranks[", k, "]"), ranks[k]);
  tree.name = text(kind, "(", listed(sizes), ", ", listed(ranks), ")");
  return tree;
}

// Gives a core the next place in the array.
TensorTree::Core place_core(TensorTree& tree, Index rows, Index rank) {
  TensorTree::Core core{tree.size, rows, rank};
  core.square_offset = tree.squares_size;
  tree.size += checked_product("a core", rows, rank);
  tree.squares_size += rank * rank;
  require(tree.size <= kMaxSize, "the cores of ", tree.name, " have ", tree.size,
          " doubles or more; an array can hold at most ", kMaxSize);
  return core;
}

// A bond can have full rank only if it is no longer than the other modes of each of its two cores together.
void join(const TensorTree& tree, Index index, TensorTree::Core& core, Index parent, Mode mode) {
  const Index most = std::min(core.rows, mode.before * mode.after);
  require(core.rank <= most, "ranks[", index, "] of ", tree.name, " is ", core.rank,
          "; with these sizes and the other ranks it can be at most ", most);
  core.parent = parent;
  core.mode_in_parent = mode;
}

}  // namespace

TensorTree TensorTree::tucker(Sizes sizes, Sizes ranks) {
  TensorTree tree = begin_tree("Tucker", sizes, ranks);
  Index core_size = 1;
  for (const Index rank : ranks) core_size = checked_product("the core", core_size, rank);
  const Core root = place_core(tree, core_size, 1);
  for (Index k = 0, before = 1; k < sizes.size(); before *= ranks[k++]) {
    Core factor = place_core(tree, sizes[k], ranks[k]);
    join(tree, k, factor, sizes.size(), {before, ranks[k], core_size / before / ranks[k]});
    tree.cores.push_back(factor);
  }
  tree.cores.push_back(root);
  return tree;
}

TensorTree TensorTree::train(Sizes sizes, Sizes ranks) {
  TensorTree tree = begin_tree("TensorTrain", sizes, ranks);
  require(ranks[0] == 1 && ranks[sizes.size()] == 1, "the first and last ranks of ", tree.name, " must be 1");
  for (Index k = 0; k < sizes.size(); ++k) {
    tree.cores.push_back(place_core(tree, checked_product("a core", ranks[k], sizes[k]), ranks[k + 1]));
    if (k > 0) join(tree, k, tree.cores[k - 1], k, {1, ranks[k], sizes[k] * ranks[k + 1]});
  }
  return tree;
}

}  // namespace rmopt
