#pragma once

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// A pairs × n matrix whose rows z, together with their opposites −z, are a rule of equal weights for the standard
/// normal distribution on n ≤ pairs variables. The rule is exact up to degree 3, and is the same on every call.
Buffer gaussian_nodes(Index n, Index pairs);

}  // namespace rmopt
