#pragma once

#include "problem/problem.hpp"
#include "terms/standard_operators.hpp"

namespace rmopt {

/// include/rmopt/models/robust_completion.h describes it.
Problem robust_completion(Index rows, Index cols, Index rank, Indices row_indices, Indices col_indices,
                          ConstSpan values);

}  // namespace rmopt
