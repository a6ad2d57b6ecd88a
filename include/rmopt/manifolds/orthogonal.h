/* Manifolds of unit vectors, rotations and frames. Each is one block.
 *
 * The sizes of a complex manifold count complex entries; an array has two doubles for each, the real part first. The
 * metric is Re tr(U^H V), which is the dot product of the arrays. Each has the retractions of its real namesake.
 */
#ifndef RMOPT_MANIFOLDS_ORTHOGONAL_H
#define RMOPT_MANIFOLDS_ORTHOGONAL_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Unit vectors of length n. Retractions: "polar" (normalise), "exp". */
RMOPT_API rmopt_status rmopt_manifold_sphere(int64_t n, rmopt_manifold** out);

/* n x p matrices with X'X = I, under the Euclidean metric. Retractions: "qr", "polar", "cayley", "exp". */
RMOPT_API rmopt_status rmopt_manifold_stiefel(int64_t n, int64_t p, rmopt_manifold** out);

/* Subspaces of dimension p, as n x p orthonormal bases. The cost must not depend on the basis.
 * Retractions: "qr", "polar", "exp". */
RMOPT_API rmopt_status rmopt_manifold_grassmann(int64_t n, int64_t p, rmopt_manifold** out);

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

/* Subspaces of dimension p, as n x p bases with X'BX = I, under the same metric. The cost must not depend on the basis.
 * Retractions: "qr", "polar", "exp". */
RMOPT_API rmopt_status rmopt_manifold_generalised_grassmann(const double* b, int64_t n, int64_t p,
                                                            rmopt_manifold** out);

/* The same two sets for a B that is too large to factor, given as a sparse or a custom operator on n doubles. Only its
 * products with vectors are used, so the metric is the Euclidean one; the nearest point is still nearest in the norm of
 * B. Retractions: "qr", "polar". No exp, log, distance or inverse retraction. */
RMOPT_API rmopt_status rmopt_manifold_generalised_stiefel_operator(const rmopt_operator* b, int64_t n, int64_t p,
                                                                   rmopt_manifold** out);
RMOPT_API rmopt_status rmopt_manifold_generalised_grassmann_operator(const rmopt_operator* b, int64_t n, int64_t p,
                                                                     rmopt_manifold** out);

/* 2n x 2p matrices with X'JX = J, where each J is [0 I; -I 0], under the Euclidean metric. With p = n it is the
 * symplectic group. Retraction: "cayley", with its inverse. No exp, log or distance. For an array far from the
 * manifold, the nearest point is only a local minimum of the distance. */
RMOPT_API rmopt_status rmopt_manifold_symplectic_stiefel(int64_t n, int64_t p, rmopt_manifold** out);

/* Essential matrices: the 3 x 3 matrices [t]x R of a rotation R and a unit vector t, which are those with the singular
 * values 1, 1 and 0. The metric is the Euclidean one. Retraction: "svd" (the nearest point to X + V). No exp, log,
 * distance or inverse retraction. */
RMOPT_API rmopt_status rmopt_manifold_essential(rmopt_manifold** out);

/* Complex unit vectors of length n. */
RMOPT_API rmopt_status rmopt_manifold_complex_sphere(int64_t n, rmopt_manifold** out);

/* Complex n x p matrices with X^H X = I. With p = n it is the unitary group. */
RMOPT_API rmopt_status rmopt_manifold_complex_stiefel(int64_t n, int64_t p, rmopt_manifold** out);

/* Complex subspaces of dimension p, as n x p orthonormal bases. The cost must not depend on the basis. */
RMOPT_API rmopt_status rmopt_manifold_complex_grassmann(int64_t n, int64_t p, rmopt_manifold** out);

/* Complex n x p matrices whose columns have norm 1. */
RMOPT_API rmopt_status rmopt_manifold_complex_oblique(int64_t n, int64_t p, rmopt_manifold** out);

/* Vectors of n complex numbers of modulus 1. Retractions: "polar" (normalise each entry), "exp". */
RMOPT_API rmopt_status rmopt_manifold_unit_phases(int64_t n, rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
