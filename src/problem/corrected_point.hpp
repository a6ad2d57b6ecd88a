#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// Peng et al., equation (4.8): x* = x − A⁺(Ax − z), the array nearest to x that the terms' operators, taken together
/// as A, map to `prox_point`. It is in general not on the manifold. Throws kUnsupported if there is no such array.
Buffer corrected_point(const Problem& problem, ConstSpan x, ConstSpan prox_point);

}  // namespace rmopt
