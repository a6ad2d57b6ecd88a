/* Mirror maps, for mirror_descent and stochastic_mirror_descent.
 *
 * A map phi takes a neighbourhood of the iterate x to a dual space. A step of size t goes to phi(x), moves there by
 * -t Dphi(x)[grad f], and comes back through the inverse of phi.
 *
 * A problem with no map of its own gets the first of these that fits: the potential of its reference; under
 * constraints, the logarithm; with several orthonormal columns, Cayley; the retraction. The steps of every map but a
 * potential are projected onto the constraints.
 */
#ifndef RMOPT_MIRROR_MAP_H
#define RMOPT_MIRROR_MAP_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct rmopt_mirror_map rmopt_mirror_map;

/* The gradient of a reference, whose gradient must have an inverse: classical mirror descent. It fits a Euclidean space
 * or an open subset of one. A reference of positive entries also fits the simplex, as a manifold or as a constraint;
 * entropy there gives exponentiated gradient. Setting this map makes the reference that of the problem too. */
RMOPT_API rmopt_status rmopt_mirror_map_potential(const rmopt_reference* reference, rmopt_mirror_map** out);

/* The logarithm at x: gradient descent along geodesics. It needs only the exponential map. */
RMOPT_API rmopt_status rmopt_mirror_map_logarithm(rmopt_mirror_map** out);

/* The inverse of the Cayley transform at x: curvilinear descent, on matrices with orthonormal columns. */
RMOPT_API rmopt_status rmopt_mirror_map_cayley(rmopt_mirror_map** out);

/* The inverse of the manifold's retraction at x: gradient descent along that retraction, on any manifold. */
RMOPT_API rmopt_status rmopt_mirror_map_retraction(rmopt_mirror_map** out);

/* Writes phi(x) to `dual_point` and Dphi(x)[tangent] to `dual_tangent`, for the map phi that is centred at x. `tangent`
 * is a positive multiple of the Riemannian gradient. It must have a value at every iterate. */
typedef int32_t (*rmopt_to_dual_fn)(const double* x, const double* tangent, double* dual_point, double* dual_tangent,
                                    void* user);

/* Moves from `dual_point` by `dual_step` (in a linear dual space, adds them) and writes the point y of the manifold
 * that the same phi takes there. RMOPT_UNDEFINED asks for a shorter step. */
typedef int32_t (*rmopt_to_primal_fn)(const double* x, const double* dual_point, const double* dual_step, double* y,
                                      void* user);

/* A map of your own, for points of `size` doubles and dual points and tangents of `dual_size`. A y within about 1e-3 of
 * the manifold is projected onto it; one further off ends the run with RMOPT_NOT_ON_MANIFOLD. */
RMOPT_API rmopt_status rmopt_mirror_map_custom(rmopt_to_dual_fn to_dual, rmopt_to_primal_fn to_primal, int64_t size,
                                               int64_t dual_size, void* user, rmopt_mirror_map** out);

RMOPT_API void rmopt_mirror_map_destroy(rmopt_mirror_map* map);
RMOPT_API rmopt_status rmopt_mirror_map_keep_alive(const rmopt_mirror_map* map, void* user, rmopt_release_fn release);

/* A hint, which mirror_descent and stochastic_mirror_descent use. NULL removes it. A map that does not fit the manifold
 * is refused here, and one that cannot keep to the constraints by rmopt_solver_create, both with RMOPT_UNSUPPORTED. */
RMOPT_API rmopt_status rmopt_problem_set_mirror_map(rmopt_problem* problem, const rmopt_mirror_map* map);

#ifdef __cplusplus
}
#endif

#endif
