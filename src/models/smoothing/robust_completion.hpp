#pragma once

#include "parts/operators/standard_operators.hpp"
#include "problem/problem.hpp"

namespace rmopt {

/// include/rmopt/models/robust_completion.h describes it.
Problem robust_completion(Index rows, Index cols, Index rank, Indices row_indices, Indices col_indices,
                          ConstSpan values);

}  // namespace rmopt
