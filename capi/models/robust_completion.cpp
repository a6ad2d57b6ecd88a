#include "models/smoothing/robust_completion.hpp"

#include <rmopt/models/robust_completion.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_robust_completion(int64_t rows, int64_t cols, int64_t rank, const int64_t* row_indices,
                                           const int64_t* col_indices, const double* values, int64_t count,
                                           rmopt_problem** out) {
  return create(out, [&] {
    const ConstSpan observed = array_argument(values, count, "values");
    return robust_completion(rows, cols, rank, array_argument(row_indices, count, "row_indices"),
                             array_argument(col_indices, count, "col_indices"), observed);
  });
}
