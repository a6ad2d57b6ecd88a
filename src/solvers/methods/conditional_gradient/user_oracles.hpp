#pragma once

#include <functional>
#include <map>

#include "problem/problem.hpp"

namespace rmopt {

/// The user's solvers of the conditional gradient subproblem.
struct UserOracles : Extension {
  /// Writes argmin ⟨gradient, log_x(y)⟩ + h(y) over a block's set. False if that is unbounded.
  using Function = std::function<bool(ConstSpan x, ConstSpan gradient, Span y)>;

  /// On a manifold of one block, the key is kWholePoint.
  std::map<Index, Function> of_block;
};

}  // namespace rmopt
