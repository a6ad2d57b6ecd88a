/* Linear and affine spaces, under the Euclidean metric. Their retraction is "exp", X + V.
 *
 * The sizes of a complex manifold count complex entries; an array has two doubles for each, the real part first. The
 * metric is Re tr(U^H V), which is the dot product of the arrays.
 */
#ifndef RMOPT_MANIFOLDS_FLAT_H
#define RMOPT_MANIFOLDS_FLAT_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All rows x cols matrices. */
RMOPT_API rmopt_status rmopt_manifold_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out);

/* All complex rows x cols matrices. */
RMOPT_API rmopt_status rmopt_manifold_complex_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out);

/* All symmetric n x n matrices, stored whole. */
RMOPT_API rmopt_status rmopt_manifold_symmetric(int64_t n, rmopt_manifold** out);

/* All n x n matrices with X' = -X, stored whole. */
RMOPT_API rmopt_status rmopt_manifold_skew_symmetric(int64_t n, rmopt_manifold** out);

/* The vectors of length `cols` with A x = b, for a rows x cols matrix A. The equations may depend on each other, but
 * are refused if they contradict each other. */
RMOPT_API rmopt_status rmopt_manifold_affine_subspace(const double* a, const double* b, int64_t rows, int64_t cols,
                                                      rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
