#pragma once

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// Marks a subproblem of one block. On it, block MM comes down to prox-linear steps, with no further inner solver.
struct ProxLinearRequest final : Extension {
  explicit ProxLinearRequest(bool must_majorise) : majorises(must_majorise) {}

  /// Each step's surrogate must lie above f at the new point. Otherwise the cost may rise, though never above the
  /// first, which lets the far longer steps of Barzilai and Borwein through.
  bool majorises;
};

/// Prox-linear steps whose weight comes from the last secant, and grows until the step is acceptable.
std::unique_ptr<Algorithm> make_prox_linear(Objective& objective, const ProxLinearRequest& request);

}  // namespace rmopt
