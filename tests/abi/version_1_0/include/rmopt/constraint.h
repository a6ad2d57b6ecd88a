/* Constraint sets, for rmopt_problem_set_constraint, and the oracles of the conditional gradient methods.
 *
 * A set is closed, and should be geodesically convex. Its constructor refuses an empty one; whether it fits a manifold
 * is checked when a problem takes it. Every iterate lies in the set. A start outside is projected onto it, or refused
 * if the set has no projection.
 */
#ifndef RMOPT_CONSTRAINT_H
#define RMOPT_CONSTRAINT_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes how far the point x is outside the set, relative to the set's size: 0 or less inside. Up to 1e-12 counts as
 * rounding. */
typedef int32_t (*rmopt_violation_fn)(const double* x, double* violation, void* user);

/* Writes the point of the set that is nearest to the point x in the manifold's distance, or returns RMOPT_UNDEFINED. */
typedef int32_t (*rmopt_projection_fn)(const double* x, double* nearest, void* user);

/* Writes a point y of the set that minimises <gradient, log_x(y)>, where `gradient` is a tangent at x and the product
 * is the manifold's. On a manifold with no logarithm, read the inverse retraction. Returns RMOPT_UNDEFINED if the
 * minimum is unbounded. */
typedef int32_t (*rmopt_oracle_fn)(const double* x, const double* gradient, double* y, void* user);

/* The points within a geodesic distance `radius` of the point `center`, on a manifold with exp and log. */
RMOPT_API rmopt_status rmopt_constraint_ball(const double* center, int64_t size, double radius, rmopt_constraint** out);

/* lower <= x <= upper, in a Euclidean space. `size` is that of a point, or 1 for the same bounds on every entry. A
 * bound may be infinite, and one side may be NULL. */
RMOPT_API rmopt_status rmopt_constraint_box(const double* lower, const double* upper, int64_t size,
                                            rmopt_constraint** out);

/* The arrays with no negative entry and the sum `total`, in a real Euclidean space. */
RMOPT_API rmopt_status rmopt_constraint_simplex(double total, rmopt_constraint** out);

/* The arrays whose absolute values, or moduli, add up to at most `radius`, in a Euclidean space. */
RMOPT_API rmopt_status rmopt_constraint_l1_ball(double radius, rmopt_constraint** out);

/* A set of the user's own. `projection` and `oracle` may be NULL; an algorithm that needs one says so. The oracle's
 * gradient has norm 1 or 0. On a quotient the set must not depend on the basis. */
RMOPT_API rmopt_status rmopt_constraint_custom(rmopt_violation_fn violation, rmopt_projection_fn projection,
                                               rmopt_oracle_fn oracle, void* user, rmopt_constraint** out);

RMOPT_API void rmopt_constraint_destroy(rmopt_constraint* constraint);
/* The problems that take a set are among its owners. */
RMOPT_API rmopt_status rmopt_constraint_keep_alive(const rmopt_constraint* constraint, void* user,
                                                   rmopt_release_fn release);

/* The set's operations on `manifold`, for arrays of `size` doubles. Each gives RMOPT_UNSUPPORTED if the set does not
 * offer it, and RMOPT_NUMERICAL_FAILURE if there is no answer, as for an unbounded oracle. */
RMOPT_API rmopt_status rmopt_constraint_violation(const rmopt_constraint* constraint, const rmopt_manifold* manifold,
                                                  const double* x, int64_t size, double* violation);
RMOPT_API rmopt_status rmopt_constraint_project(const rmopt_constraint* constraint, const rmopt_manifold* manifold,
                                                const double* x, int64_t size, double* nearest);
RMOPT_API rmopt_status rmopt_constraint_linear_oracle(const rmopt_constraint* constraint,
                                                      const rmopt_manifold* manifold, const double* x,
                                                      const double* gradient, int64_t size, double* y);

/* Gives the conditional gradient methods a solver of their subproblem on one block, or on RMOPT_WHOLE_POINT. It must
 * minimise <gradient, log_x(y)> + h(y) over the block's set, h being the block's term, and sees only that block's
 * arrays. It is a hint, and does not stand for a set that the problem does not have. NULL removes it. */
RMOPT_API rmopt_status rmopt_problem_set_oracle(rmopt_problem* problem, int64_t block, rmopt_oracle_fn oracle,
                                                void* user);

#ifdef __cplusplus
}
#endif

#endif
