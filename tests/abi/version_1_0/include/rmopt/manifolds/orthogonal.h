/* Manifolds of unit vectors, rotations and frames. Each is one block. */
#ifndef RMOPT_MANIFOLDS_ORTHOGONAL_H
#define RMOPT_MANIFOLDS_ORTHOGONAL_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* n x p matrices whose columns have norm 1. Retractions: "polar" (normalise each column), "exp". */
RMOPT_API rmopt_status rmopt_manifold_oblique(int64_t n, int64_t p, rmopt_manifold** out);

/* SO(n): n x n matrices with X'X = I and det X = 1, under the Euclidean metric, in which a turn by an angle a has the
 * length a sqrt(2). A tangent is X W with W skew. Retractions: "qr", "polar", "cayley", "exp". */
RMOPT_API rmopt_status rmopt_manifold_rotations(int64_t n, rmopt_manifold** out);

/* SE(n): the n x (n + 1) matrices [R t] of the maps z -> R z + t, with R in SO(n). The metric is the Euclidean one, so
 * a geodesic turns R and moves t in a straight line; it is not a screw motion. Retractions: those of SO(n). */
RMOPT_API rmopt_status rmopt_manifold_rigid_motions(int64_t n, rmopt_manifold** out);

/* n x p matrices with X'BX = I, for a symmetric, positive definite n x n matrix B. The metric is tr(U'BV), and the
 * nearest point is nearest in that norm too. Retractions: "qr", "polar", "cayley", "exp". */
RMOPT_API rmopt_status rmopt_manifold_generalised_stiefel(const double* b, int64_t n, int64_t p, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
