#pragma once

#include <string>
#include <vector>

#include "linalg/tensor.hpp"

namespace rmopt {

using Sizes = BasicSpan<const Index>;

/// How a large tensor is contracted from small cores, which are the nodes of a tree. The last mode of each core is its
/// bond to its parent, and has length 1 at the root.
struct TensorTree {
  struct Core {
    /// Where it lies in the array of a point.
    Index offset;
    /// As a matrix, it has a column for each index of its bond.
    Index rows;
    Index rank;
    /// The place of the parent in `cores`, and the mode of the parent that the bond joins. The root has neither.
    Index parent = -1;
    Mode mode_in_parent = {};
    /// Where its rank × rank matrix lies among those of all cores.
    Index square_offset = 0;
  };

  /// A core, and then a matrix for each mode. Both throw kInvalidArgument if no tensor has these ranks.
  static TensorTree tucker(Sizes sizes, Sizes ranks);
  /// A chain of cores, with a rank on both sides of each, which at the two ends is 1.
  static TensorTree train(Sizes sizes, Sizes ranks);

  /// All but the root.
  BasicSpan<const Core> branches() const { return {cores.data(), std::ssize(cores) - 1}; }
  const Core& root() const { return cores.back(); }

  std::string name;
  /// Each comes before its parent.
  std::vector<Core> cores;
  /// The doubles in all cores, and in a rank × rank matrix for each.
  Index size = 0;
  Index squares_size = 0;
  /// The number of entries of the whole tensor, which may be infinite.
  double entries = 1;
};

}  // namespace rmopt
