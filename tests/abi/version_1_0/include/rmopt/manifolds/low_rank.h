/* Manifolds of matrices of a given rank.
 *
 * Where a step would lose rank, the retraction keeps the lost singular values just above 0, so that a solver can carry
 * on: at the size of a rounding error, or in the Y of YY' at 1e-4 of the largest. rmopt_manifold_nearest_point keeps
 * them at the size of a rounding error. The transport is the projection.
 */
#ifndef RMOPT_MANIFOLDS_LOW_RANK_H
#define RMOPT_MANIFOLDS_LOW_RANK_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* rows x cols matrices of the given rank, stored whole, under the Euclidean metric. Their thin SVD is kept with them,
 * so a step takes O(rows cols rank). Retraction: "svd" (the nearest point to X + V, of second order), with its inverse.
 * No exp, log or distance. */
RMOPT_API rmopt_status rmopt_manifold_fixed_rank_dense(int64_t rows, int64_t cols, int64_t rank, rmopt_manifold** out);

/* The same matrices as X = LR', in O((rows + cols) rank) memory. A point is L (rows x rank) and then R (cols x rank),
 * both of full rank. The cost must depend on LR' alone, and its gradient is with respect to L and R. The metric is
 * the Euclidean one of X, <U, V> = tr((U_L R' + L U_R')' (V_L R' + L V_R')), so solvers take the same steps as with
 * dense points, whatever the choice of factors. Retraction: "svd", with its inverse. No exp, log or distance. */
RMOPT_API rmopt_status rmopt_manifold_fixed_rank_factored(int64_t rows, int64_t cols, int64_t rank,
                                                          rmopt_manifold** out);

/* Positive semidefinite n x n matrices of the given rank, as X = YY'. A point is Y (n x rank), of full rank. The cost
 * must depend on YY' alone, and its gradient is with respect to Y. The metric is the Euclidean one of Y, so the
 * distance is that of Bures and Wasserstein. Retraction: "exp" (Y + V), with log and distance. */
RMOPT_API rmopt_status rmopt_manifold_psd_fixed_rank(int64_t n, int64_t rank, rmopt_manifold** out);

/* rows x cols matrices of rank cols <= rows, an open set, under the Euclidean metric. Retraction: "exp" (X + V), with
 * its inverse. It offers log and distance unless the matrices are square, when the set falls into two parts. */
RMOPT_API rmopt_status rmopt_manifold_full_rank(int64_t rows, int64_t cols, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
