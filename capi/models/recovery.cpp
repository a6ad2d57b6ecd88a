#include "models/recovery.hpp"

#include <rmopt/models/recovery.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_sparse_pca(const double* data, int64_t samples, int64_t n, int64_t p, double weight,
                                    rmopt_problem** out) {
  return create(out, [&] { return sparse_pca(matrix_argument(data, samples, n, "data"), samples, n, p, weight); });
}

rmopt_status rmopt_model_sparse_pca_covariance(const double* covariance, int64_t n, int64_t p, double weight,
                                               rmopt_problem** out) {
  return create(
      out, [&] { return sparse_pca_of_covariance(matrix_argument(covariance, n, n, "covariance"), n, p, weight); });
}
