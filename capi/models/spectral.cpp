#include "models/general/spectral.hpp"

#include <rmopt/models/spectral.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_kohn_sham(int64_t m, int64_t p, double beta, rmopt_problem** out) {
  return create(out, [&] { return kohn_sham(m, p, beta); });
}

rmopt_status rmopt_model_eigenspace(const double* a, int64_t n, int64_t p, rmopt_problem** out) {
  return create(out, [&] { return eigenspace(matrix_argument(a, n, n, "a"), n, p); });
}
