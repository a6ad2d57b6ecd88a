/* Manifolds of positive numbers and positive definite matrices, and their kin.
 *
 * Positive means strictly so: a start on or beyond the boundary is refused. An array there has no nearest point, and
 * rmopt_manifold_nearest_point gives one that is inside by a rounding error. The metrics slow a solver down near the
 * boundary: for a minimum that may lie on it, use a Euclidean space with a constraint. Every manifold here offers the
 * inverse of each retraction, and all but the couplings offer exp, log and distance. A symmetric or Hermitian matrix is
 * stored whole, with both triangles.
 */
#ifndef RMOPT_MANIFOLDS_POSITIVE_H
#define RMOPT_MANIFOLDS_POSITIVE_H

#include <rmopt/base.h>
#include <rmopt/manifolds/flat.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Symmetric positive definite n x n matrices, under the affine-invariant metric <U, V> = tr(inv(X) U inv(X) V).
 * Retractions: "quadratic" (X + V + V inv(X) V / 2, of second order), "exp" (for steps that scale no eigenvalue by more
 * than e^64). The transport keeps a tangent's coordinates in the frame of the Cholesky factor; it is an isometry, but
 * not the parallel transport. */
RMOPT_API rmopt_status rmopt_manifold_spd(int64_t n, rmopt_manifold** out);

/* Complex Hermitian positive definite n x n matrices, of 2 n n doubles, with the same metric and retractions. */
RMOPT_API rmopt_status rmopt_manifold_hpd(int64_t n, rmopt_manifold** out);

/* The real ones under the Bures-Wasserstein metric <U, V> = tr(L V) / 2, where LX + XL = U. Its distance is the
 * 2-Wasserstein distance between centred Gaussians. Retraction: "exp", (I + L) X (I + L), which ends where I + L stops
 * being positive definite. The transport is the identity. */
RMOPT_API rmopt_status rmopt_manifold_spd_bures_wasserstein(int64_t n, rmopt_manifold** out);

/* rows x cols matrices with positive entries, under the metric <u, v> = sum(u v / x^2), which is the Euclidean one of
 * their logarithms. Retraction: "exp" (x exp(v / x)). The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_positive_orthant(int64_t rows, int64_t cols, rmopt_manifold** out);

/* Vectors of n positive entries that sum to 1, under the Fisher metric <u, v> = sum(u v / x). Retractions: "softmax"
 * (x exp(v / x), normalised), "exp", which ends at the boundary. The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_simplex(int64_t n, rmopt_manifold** out);

/* n x n matrices of positive entries whose rows and columns sum to 1, under the Fisher metric. Retraction: "sinkhorn"
 * (x exp(v / x), with its rows and columns scaled). A step takes O(n^3) operations. */
RMOPT_API rmopt_status rmopt_manifold_doubly_stochastic(int64_t n, rmopt_manifold** out);

/* The same for rows x cols matrices with any positive sums: the transport plans between two distributions. The totals
 * of the two lists must agree to six digits, and col_sums is then scaled to the total of row_sums. */
RMOPT_API rmopt_status rmopt_manifold_couplings(const double* row_sums, const double* col_sums, int64_t rows,
                                                int64_t cols, rmopt_manifold** out);

/* Hyperbolic space of dimension n - 1 and curvature -1: vectors of length n with x[0] > 0 and <x, x> = -1, under the
 * metric <u, v> = -u[0] v[0] + u[1] v[1] + ... Retraction: "exp". The transport is the parallel one. */
RMOPT_API rmopt_status rmopt_manifold_hyperbolic(int64_t n, rmopt_manifold** out);

/* Hyperbolic space of dimension n and curvature -1, as the vectors of length n with |x| < 1, under the metric
 * <u, v> = 4 u'v / (1 - |x|^2)^2. Retractions: "linear" (x + v, which ends at the boundary), "exp". The transport
 * scales a tangent so that it keeps its length. */
RMOPT_API rmopt_status rmopt_manifold_poincare_ball(int64_t n, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
