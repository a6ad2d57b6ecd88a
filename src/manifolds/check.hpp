#pragma once

#include <cstdint>
#include <string>

#include "manifolds/manifold.hpp"
#include "support/fixed_text.hpp"

namespace rmopt {

struct ManifoldCheck {
  bool passed = false;
  FixedText verdict;
};

/// Tests that a manifold's operations agree with each other, along random directions from `x`, or from a random point
/// if `x` has no data. The verdict names the first invariant that is broken.
ManifoldCheck check_manifold(const Manifold& manifold, ConstSpan x, std::uint64_t seed);

}  // namespace rmopt
