#include "models/block_mm/nonnegative_factorisation.hpp"

#include <rmopt/models/nonnegative_factorisation.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_nonnegative_factorisation(const double* data, int64_t rows, int64_t cols, int64_t rank,
                                                   rmopt_problem** out) {
  return create(out, [&] {
    return nonnegative_factorisation(as_const_matrix(matrix_argument(data, rows, cols, "data"), rows, cols), rank);
  });
}
