/* Manifolds that a user defines by callbacks, and a check of any manifold. */
#ifndef RMOPT_MANIFOLDS_CUSTOM_H
#define RMOPT_MANIFOLDS_CUSTOM_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* One operation of a geometry. Each input, and the output, is an array of the size of a point, except that "inner" and
 * "distance" write one number. Return RMOPT_UNDEFINED where there is no answer; after "retract" or "exp" a solver then
 * tries a shorter step.
 *
 *   operation                        inputs         output                       if it is left out
 *   "project"                        x, a           the tangent part of a        (required)
 *   "retract"                        x, v           R_x(v)                       the point nearest x + v, or else exp
 *   "nearest_point"                  a              the point nearest a          starts are taken on trust
 *   "random_point"                   z              a point, from Gaussian z     the point nearest z, or else none
 *   "inner"                          x, u, v        <u, v> at x                  the dot product
 *   "gradient"                       x, g           the Riemannian gradient      project; required with "inner"
 *   "hessian"                        x, g, h, v     the Riemannian Hessian       differences; unsupported with "inner"
 *   "transport"                      x, y, u        u carried to y               project
 *   "exp"                            x, v           exp_x(v)                     unsupported
 *   "log"                            x, y           log_x(y)                     unsupported
 *   "distance"                       x, y           the distance                 the norm of log; it needs "log"
 *   "inverse_retract"                x, y           v with R_x(v) = y            log, if the retraction is exp
 *   "retraction_derivative"          x, v, u        d/dt R_x(v + t u) at 0       unsupported; give both or neither
 *   "retraction_derivative_adjoint"  x, v, a        the tangent w at x with w.u = a.(that derivative) for all u
 *
 * x and y are points, u and v tangents at x, a any array, g a Euclidean gradient, and h the Euclidean Hessian along v.
 * One of "retract", "nearest_point" and "exp" is required. Algorithms that need the Euclidean metric refuse a manifold
 * that gives "inner" or "transport". */
typedef int32_t (*rmopt_geometry_fn)(const double* const* inputs, double* output, void* user);

/* What the library cannot find out from callbacks. Add up those that hold. */
enum {
  RMOPT_MANIFOLD_COMPLEX = 1,             /* the entries are complex, so an array has 2 * rows * cols doubles */
  RMOPT_MANIFOLD_QUOTIENT = 2,            /* many arrays stand for one point, and "project" gives horizontal tangents */
  RMOPT_MANIFOLD_COMPACT = 4,             /* it is closed and bounded */
  RMOPT_MANIFOLD_SECOND_ORDER = 8,        /* "retract" agrees with the exponential to second order */
  RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS = 16 /* its points are the matrices with X'X = I, as on a Stiefel manifold */
};

/* A manifold of rows x cols arrays with this real dimension, called `name` in messages. callbacks[i] performs
 * operations[i], and all `count` of them get `user`. Solvers on different threads may call them at the same time. The
 * only retraction is "custom". rmopt_manifold_keep_alive tells when the callbacks are no longer needed. */
RMOPT_API rmopt_status rmopt_manifold_custom(const char* name, int64_t rows, int64_t cols, int64_t dimension,
                                             int32_t properties, const char* const* operations,
                                             const rmopt_geometry_fn* callbacks, int64_t count, void* user,
                                             rmopt_manifold** out);

/* Tests that the operations of any manifold agree with each other, along random directions from x, or from a random
 * point if x is NULL. A broken invariant is no error: it gives `passed` = 0. The verdict names the first that is broken
 * and by how much, and lasts until this thread's next check of a manifold. `verdict` may be NULL. */
RMOPT_API rmopt_status rmopt_manifold_check(const rmopt_manifold* manifold, const double* x, int64_t size, int64_t seed,
                                            int32_t* passed, const char** verdict);

#ifdef __cplusplus
}
#endif

#endif
