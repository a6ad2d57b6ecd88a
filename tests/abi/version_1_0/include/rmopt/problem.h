/* Problems: minimise f(x) + the sum of h(A x), over x in a subset C of a manifold.
 *
 * Gradients and Hessians are Euclidean: those of any smooth extension of f to the surrounding arrays. A complex
 * gradient is df/dRe + i df/dIm.
 */
#ifndef RMOPT_PROBLEM_H
#define RMOPT_PROBLEM_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes f(x), and its gradient unless `gradient` is NULL. */
typedef int32_t (*rmopt_objective_fn)(const double* x, double* cost, double* gradient, void* user);

/* Writes the Hessian of f at x times `direction`. The objective has been called at x, but maybe elsewhere since. */
typedef int32_t (*rmopt_hessian_fn)(const double* x, const double* direction, double* product, void* user);

/* Applies a symmetric, positive definite approximation of the inverse Hessian at x to a tangent. The library projects
 * the result onto the tangent space. */
typedef int32_t (*rmopt_preconditioner_fn)(const double* x, const double* tangent, double* result, void* user);

/* Writes the mean of the costs of the `count` listed samples, and of their gradients unless `gradient` is NULL. For an
 * endless stream the samples are random seeds. */
typedef int32_t (*rmopt_batch_fn)(const double* x, const int64_t* samples, int64_t count, double* cost,
                                  double* gradient, void* user);

/* A problem with nothing to minimise yet. A solver takes a snapshot of it, and does not see later changes. */
RMOPT_API rmopt_status rmopt_problem_create(const rmopt_manifold* manifold, rmopt_problem** out);

RMOPT_API void rmopt_problem_destroy(rmopt_problem* problem);
/* The solvers of a problem are among its owners. */
RMOPT_API rmopt_status rmopt_problem_keep_alive(const rmopt_problem* problem, void* user, rmopt_release_fn release);

/* A new handle to the problem's manifold. */
RMOPT_API rmopt_status rmopt_problem_get_manifold(const rmopt_problem* problem, rmopt_manifold** out);

/* Sets f. The objective of a model cannot be replaced. */
RMOPT_API rmopt_status rmopt_problem_set_objective(rmopt_problem* problem, rmopt_objective_fn objective, void* user);

/* Sets f as the mean of `sample_count` samples, or over an endless stream if that is 0. A finite sum serves every
 * algorithm; if there is a plain objective too, it must be the same function, and is used for the whole sum. */
RMOPT_API rmopt_status rmopt_problem_set_batch_objective(rmopt_problem* problem, rmopt_batch_fn batch,
                                                         int64_t sample_count, void* user);

/* A hint, which trust_region uses. NULL removes it. */
RMOPT_API rmopt_status rmopt_problem_set_hessian(rmopt_problem* problem, rmopt_hessian_fn hessian, void* user);

/* A hint, which lbfgs, conjugate_gradient and trust_region use. NULL removes it. */
RMOPT_API rmopt_status rmopt_problem_set_preconditioner(rmopt_problem* problem, rmopt_preconditioner_fn preconditioner,
                                                        void* user);

/* With 1, the callbacks give Riemannian gradients and Hessians; with 0, the default, Euclidean ones. */
RMOPT_API rmopt_status rmopt_problem_set_riemannian_derivatives(rmopt_problem* problem, int32_t riemannian);

/* Adds h(A x) to the objective, where x is one block or RMOPT_WHOLE_POINT. A NULL operator is the identity. */
RMOPT_API rmopt_status rmopt_problem_add_term(rmopt_problem* problem, int64_t block, const rmopt_term* term,
                                              const rmopt_operator* op);

/* Keeps one block, or RMOPT_WHOLE_POINT, in a set. It replaces an earlier set of that block. */
RMOPT_API rmopt_status rmopt_problem_set_constraint(rmopt_problem* problem, int64_t block,
                                                    const rmopt_constraint* constraint);

/* The function whose Bregman distance the Bregman and mirror methods use. For every algorithm, f has no value outside
 * its domain. */
RMOPT_API rmopt_status rmopt_problem_set_reference(rmopt_problem* problem, const rmopt_reference* reference);

/* The whole objective at x, and the Euclidean gradient of f unless `gradient` is NULL. */
RMOPT_API rmopt_status rmopt_problem_evaluate(const rmopt_problem* problem, const double* x, int64_t size, double* cost,
                                              double* gradient);

/* Compare f with its Taylor model along a random curve from x, or from a random point if x is NULL. On log axes the
 * error has slope 2 if the gradient is right, and 3 if the Hessian is too; the slope is +inf if the model is exact.
 * A wrong derivative is no error: it gives `passed` = 0. The verdict is a sentence that lasts until this thread's next
 * check. `slope` and `verdict` may be NULL. */
RMOPT_API rmopt_status rmopt_problem_check_gradient(const rmopt_problem* problem, const double* x, int64_t size,
                                                    int64_t seed, int32_t* passed, double* slope, const char** verdict);
RMOPT_API rmopt_status rmopt_problem_check_hessian(const rmopt_problem* problem, const double* x, int64_t size,
                                                   int64_t seed, int32_t* passed, double* slope, const char** verdict);

#ifdef __cplusplus
}
#endif

#endif
