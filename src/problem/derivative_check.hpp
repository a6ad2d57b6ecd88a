#pragma once

#include <cstdint>

#include "problem/problem.hpp"
#include "support/fixed_text.hpp"

namespace rmopt {

struct DerivativeCheck {
  bool passed = false;
  /// Of the error of the Taylor model against the step, on log axes. Infinite if the model is exact to rounding.
  double slope = 0;
  FixedText verdict;
};

/// Compares f with its Taylor model of `order` 1 (the gradient) or 2 (the Hessian) along a random curve from `x`, or
/// from a random point if `x` has no data. The slope should be order + 1. A Hessian must also be symmetric, and
/// agree with differences of the gradient.
DerivativeCheck check_derivative(const Problem& problem, int order, ConstSpan x, std::uint64_t seed);

}  // namespace rmopt
