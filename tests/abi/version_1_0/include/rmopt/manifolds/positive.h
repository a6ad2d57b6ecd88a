/* Manifolds of positive numbers and positive definite matrices, and their kin.
 *
 * Positive means strictly so: a start on or beyond the boundary is refused. An array there has no nearest point, and
 * rmopt_manifold_nearest_point gives one that is inside by a rounding error. The metrics slow a solver down near the
 * boundary: for a minimum that may lie on it, use a Euclidean space with a constraint. Every manifold here offers exp,
 * log, distance and the inverse of each retraction. A symmetric matrix is stored whole, with both triangles.
 */
#ifndef RMOPT_MANIFOLDS_POSITIVE_H
#define RMOPT_MANIFOLDS_POSITIVE_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Symmetric positive definite n x n matrices, under the affine-invariant metric <U, V> = tr(inv(X) U inv(X) V).
 * Retractions: "quadratic" (X + V + V inv(X) V / 2, of second order), "exp" (for steps that scale no eigenvalue by more
 * than e^64). The transport keeps a tangent's coordinates in the frame of the Cholesky factor; it is an isometry, but
 * not the parallel transport. */
RMOPT_API rmopt_status rmopt_manifold_spd(int64_t n, rmopt_manifold** out);

/* The same matrices under the Bures-Wasserstein metric <U, V> = tr(L V) / 2, where LX + XL = U. Its distance is the
 * 2-Wasserstein distance between centred Gaussians. Retraction: "exp", (I + L) X (I + L), which ends where I + L stops
 * being positive definite. The transport is the identity. */
RMOPT_API rmopt_status rmopt_manifold_spd_bures_wasserstein(int64_t n, rmopt_manifold** out);

/* All symmetric n x n matrices, under the Euclidean metric. Retraction: "exp" (X + V). */
RMOPT_API rmopt_status rmopt_manifold_symmetric(int64_t n, rmopt_manifold** out);

/* rows x cols matrices with positive entries, under the metric <u, v> = sum(u v / x^2), which is the Euclidean one of
 * their logarithms. Retraction: "exp" (x exp(v / x)). The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_positive_orthant(int64_t rows, int64_t cols, rmopt_manifold** out);

/* Vectors of n positive entries that sum to 1, under the Fisher metric <u, v> = sum(u v / x). Retractions: "softmax"
 * (x exp(v / x), normalised), "exp", which ends at the boundary. The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_simplex(int64_t n, rmopt_manifold** out);

/* Hyperbolic space of dimension n - 1 and curvature -1: vectors of length n with x[0] > 0 and <x, x> = -1, under the
 * metric <u, v> = -u[0] v[0] + u[1] v[1] + ... Retraction: "exp". The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_hyperbolic(int64_t n, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
