#pragma once

#include "solvers/steps/newton/newton_move.hpp"

namespace rmopt {

/// Looks for a way down from a stationary point of a small problem with terms or sets, and takes it with `move`.
///
/// At a minimum the Lagrangian curves up along every direction that costs nothing to first order. Those include the
/// ones that leave a weak kink, such as a bound with no multiplier, on its open side. `escape` is that of the direct
/// solve, and is overwritten. So are the directions that the system holds.
[[nodiscard]] bool leave_saddle_among_kinks(const Objective& objective, NewtonSystem& system, Escape& escape,
                                            double tolerance, NewtonMove& move);

}  // namespace rmopt
