/* Models that recover a low-rank or sparse matrix from data. A model is a complete problem, with its own start and its
 * exact Hessian. One that is a sum over its data also has a batch objective, whose mean is that sum. */
#ifndef RMOPT_MODELS_RECOVERY_H
#define RMOPT_MODELS_RECOVERY_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* sum_j (|X'y_j|^2 - c_j)^2 / 2 over the m x r matrices X of rank r, with the quartic reference. `vectors` is the
 * m x count matrix of the y_j, and `measurements` holds the c_j. It starts from a random point of the right size. */
RMOPT_API rmopt_status rmopt_model_quadratic_sensing(const double* vectors, int64_t m, int64_t count,
                                                     const double* measurements, int64_t r, rmopt_problem** out);

/* sum_k X_k - counts[k] log X_k, where X_k is the entry (row_indices[k], col_indices[k]), over the dense rows x cols
 * matrices X of rank `rank`. The counts are at least 0, and an entry may be observed more than once. Its reference is a
 * log barrier, which keeps the observed entries positive. It starts from a spectral estimate. */
RMOPT_API rmopt_status rmopt_model_poisson_completion(int64_t rows, int64_t cols, int64_t rank,
                                                      const int64_t* row_indices, const int64_t* col_indices,
                                                      const double* counts, int64_t count, rmopt_problem** out);

/* -|AX|^2 + weight * sum |X_ij| on Stiefel(n, p), where A is the samples x n matrix `data`, used as it is: for the
 * covariance, centre its columns and divide it by sqrt(samples - 1). A'A is formed only if it is no larger than A. With
 * weight 0 there is no term. It starts from the p leading principal components. */
RMOPT_API rmopt_status rmopt_model_sparse_pca(const double* data, int64_t samples, int64_t n, int64_t p, double weight,
                                              rmopt_problem** out);

/* The same with the symmetric n x n matrix `covariance` in place of A'A, and no batch objective. */
RMOPT_API rmopt_status rmopt_model_sparse_pca_covariance(const double* covariance, int64_t n, int64_t p, double weight,
                                                         rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
