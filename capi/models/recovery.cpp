#include "models/bregman/recovery.hpp"

#include <rmopt/models/recovery.h>

#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_quadratic_sensing(const double* vectors, int64_t m, int64_t count, const double* measurements,
                                           int64_t r, rmopt_problem** out) {
  return create(out, [&] {
    const ConstSpan y = matrix_argument(vectors, m, count, "vectors");
    return quadratic_sensing(y, m, array_argument(measurements, count, "measurements"), r);
  });
}

rmopt_status rmopt_model_poisson_completion(int64_t rows, int64_t cols, int64_t rank, const int64_t* row_indices,
                                            const int64_t* col_indices, const double* counts, int64_t count,
                                            rmopt_problem** out) {
  return create(out, [&] {
    return poisson_completion(rows, cols, rank, array_argument(row_indices, count, "row_indices"),
                              array_argument(col_indices, count, "col_indices"),
                              array_argument(counts, count, "counts"), std::nullopt);
  });
}

rmopt_status rmopt_model_poisson_completion_with_prior(int64_t rows, int64_t cols, int64_t rank,
                                                       const int64_t* row_indices, const int64_t* col_indices,
                                                       const double* counts, int64_t count, double prior_counts,
                                                       rmopt_problem** out) {
  return create(out, [&] {
    return poisson_completion(rows, cols, rank, array_argument(row_indices, count, "row_indices"),
                              array_argument(col_indices, count, "col_indices"),
                              array_argument(counts, count, "counts"), prior_counts);
  });
}

rmopt_status rmopt_model_sparse_pca(const double* data, int64_t samples, int64_t n, int64_t p, double weight,
                                    rmopt_problem** out) {
  return create(out, [&] { return sparse_pca(matrix_argument(data, samples, n, "data"), samples, n, p, weight); });
}

rmopt_status rmopt_model_sparse_pca_covariance(const double* covariance, int64_t n, int64_t p, double weight,
                                               rmopt_problem** out) {
  return create(
      out, [&] { return sparse_pca_of_covariance(matrix_argument(covariance, n, n, "covariance"), n, p, weight); });
}
