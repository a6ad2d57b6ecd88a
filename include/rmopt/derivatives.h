/* A problem's derivatives: a gradient by differences, and the least eigenvalue of the Hessian. */
#ifndef RMOPT_DERIVATIVES_H
#define RMOPT_DERIVATIVES_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* With 1, the objective and the batch objective are only asked for the cost, and the gradient comes from central
 * differences: about two more calls for each double of the point. They stay on the manifold, unless the problem has a
 * Hessian, and inside a box constraint. The default is 0. */
RMOPT_API rmopt_status rmopt_problem_set_differences(rmopt_problem* problem, int32_t differences);

/* The least eigenvalue of the Riemannian Hessian of f at x, without the terms and constraints. A stationary point is a
 * saddle if it is negative. It is good to 1e-8 of the largest eigenvalue with a Hessian, and to about 1e-6 from
 * differences of the gradient. `direction` may be NULL, or gets an eigenvector: a tangent of norm 1. */
RMOPT_API rmopt_status rmopt_problem_least_eigenvalue(const rmopt_problem* problem, const double* x, int64_t size,
                                                      int64_t seed, double* eigenvalue, double* direction);

#ifdef __cplusplus
}
#endif

#endif
