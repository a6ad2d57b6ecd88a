#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// ‖AX − B‖² on Stiefel(n, p), for an m×n A and an m×p B. It is also the mean of m samples, one for each row.
Problem procrustes(ConstSpan a, ConstSpan b, Index m, Index n, Index p);

}  // namespace rmopt
