#pragma once

#include "problem/problem.hpp"
#include "terms/standard_operators.hpp"

namespace rmopt {

/// include/rmopt/models/robust_completion.h describes it.
Problem robust_completion(Indices row_indices, Indices col_indices, ConstSpan values, Index rows, Index cols,
                          Index rank);

}  // namespace rmopt
