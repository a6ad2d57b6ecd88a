/* Complex manifolds.
 *
 * The sizes that these functions take count complex entries; an array has two doubles for each, the real part first.
 * The metric is Re tr(U^H V), which is the dot product of the arrays. Each has the retractions of its real namesake.
 */
#ifndef RMOPT_MANIFOLDS_COMPLEX_H
#define RMOPT_MANIFOLDS_COMPLEX_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* All complex rows x cols matrices. */
RMOPT_API rmopt_status rmopt_manifold_complex_euclidean(int64_t rows, int64_t cols, rmopt_manifold** out);

/* Complex unit vectors of length n. */
RMOPT_API rmopt_status rmopt_manifold_complex_sphere(int64_t n, rmopt_manifold** out);

/* Complex n x p matrices with X^H X = I. With p = n it is the unitary group. */
RMOPT_API rmopt_status rmopt_manifold_complex_stiefel(int64_t n, int64_t p, rmopt_manifold** out);

/* Complex subspaces of dimension p, as n x p orthonormal bases. The cost must not depend on the basis. */
RMOPT_API rmopt_status rmopt_manifold_complex_grassmann(int64_t n, int64_t p, rmopt_manifold** out);

/* Vectors of n complex numbers of modulus 1. Retractions: "polar" (normalise each entry), "exp". */
RMOPT_API rmopt_status rmopt_manifold_unit_phases(int64_t n, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
