#include "models/mirror/procrustes.hpp"

#include <rmopt/models/procrustes.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_procrustes(const double* a, const double* b, int64_t m, int64_t n, int64_t p,
                                    rmopt_problem** out) {
  return create(out, [&] {
    const ConstSpan left = matrix_argument(a, m, n, "a");
    return procrustes(left, matrix_argument(b, m, p, "b"), m, n, p);
  });
}
