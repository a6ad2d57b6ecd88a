/* Models of several blocks, from Li, Balzano, Needell and Lyu. Each brings its own start, and its own updates for
 * "block_mm". A block that is given a term or a constraint other than the model's gets a general update. */
#ifndef RMOPT_MODELS_BLOCKS_H
#define RMOPT_MODELS_BLOCKS_H

#include <rmopt/base.h>
#include <rmopt/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The Gaussian nearest to the density exp(-V) / Z on n variables: KL(Gaussian | density) - log Z. The point is the mean
 * m, then the n x n covariance in the Bures-Wasserstein geometry. `potential` writes V and its gradient at a vector of
 * length n. The expectation of V is its mean over the 2n points m +- sqrt(n) L e_j, where L is the lower Cholesky
 * factor of the covariance, which is exact up to degree 3. */
RMOPT_API rmopt_status rmopt_model_gaussian_inference(int64_t n, rmopt_objective_fn potential, void* user,
                                                      rmopt_problem** out);

/* The geodesic of subspaces U(t) = H cos(t Theta) + Y sin(t Theta) that fits a sequence of matrices: the sum of
 * |X_i - U(t_i) U(t_i)' X_i|^2. `data` holds `count` matrices X_i of rows x cols, one after the other. `times` holds
 * the `count` values t_i, or is NULL for equal steps from 0 to 1. The point is [H Y] on Stiefel(rows, 2 rank), then the
 * `rank` angles on the diagonal of Theta. */
RMOPT_API rmopt_status rmopt_model_subspace_tracking(const double* data, int64_t rows, int64_t cols, int64_t count,
                                                     const double* times, int64_t rank, rmopt_problem** out);

/* The most likely Gaussian near a nominal one: the mean of (x - m)' inv(C) (x - m) over the columns x of the n x count
 * matrix `samples`, plus log det C. The point is m, within `mean_radius` of `mean`, then C on SPD(n), within the
 * Fisher-Rao distance `covariance_radius` of the n x n `covariance`. That distance is the one of SPD(n) over sqrt(2).
 */
RMOPT_API rmopt_status rmopt_model_optimistic_likelihood(const double* samples, int64_t n, int64_t count,
                                                         const double* mean, const double* covariance,
                                                         double mean_radius, double covariance_radius,
                                                         rmopt_problem** out);

/* The kind of a factor of a CP decomposition. A positive number r in place of these means a matrix of rank r. */
enum { RMOPT_FACTOR_EUCLIDEAN = 0, RMOPT_FACTOR_STIEFEL = -1 };

/* The CP decomposition: the squared distance from `tensor` to a sum of `rank` outer products. The tensor has the
 * `order` sizes in `sizes`, and its first index runs fastest. The point is a sizes[i] x rank factor for each mode i.
 * `factors` has the kind of each, or is NULL if all are Euclidean. The start depends on the seed. */
RMOPT_API rmopt_status rmopt_model_cp_decomposition(const double* tensor, const int64_t* sizes, int64_t order,
                                                    int64_t rank, const int64_t* factors, rmopt_problem** out);

/* Robust PCA: |M - L - S|^2 / 2 + threshold |S|_1, for the rows x cols matrix M in `data`. The point is L, a dense
 * matrix of rank `rank`, then S. The threshold should be near the noise in the entries that are not outliers. 0 picks
 * 1e-5 times the median size of the nonzero entries, for data with no such noise. */
RMOPT_API rmopt_status rmopt_model_robust_pca(const double* data, int64_t rows, int64_t cols, int64_t rank,
                                              double threshold, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
