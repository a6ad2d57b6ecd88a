#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry augmented_lagrangian_entry();
AlgorithmEntry smoothing_entry();
AlgorithmEntry stochastic_smoothing_entry();

/// What every method of the family takes and reports. An indicator is not Lipschitz, and needs a multiplier.
inline constexpr std::uint32_t kEnvelopeTraits =
    kTerms | kWeaklyConvexTerms | kOverlappingTerms | kOperators | kReportsProxPoint | kReportsMultiplier;

}  // namespace rmopt
