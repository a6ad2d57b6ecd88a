/* What "block_mm" does with each block of a product. None of it is needed: the ordinary objective is enough, and other
 * algorithms ignore all of it.
 *
 * A sweep replaces each block in turn by the minimiser, over its set, of a surrogate of f plus the block's term. A
 * choice made here for a block overrides the solver's options, and a model's own.
 */
#ifndef RMOPT_BLOCK_MM_H
#define RMOPT_BLOCK_MM_H

#include <rmopt/base.h>
#include <rmopt/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Writes the block's next value, given the whole point x and the weight lambda, which is 0 unless one was set. */
typedef int32_t (*rmopt_block_update_fn)(const double* x, double lambda, double* updated, void* user);

/* Writes a matrix R of the block's size, given the whole point x, such that a constant less 2 Re tr(R'U) lies above f
 * at every value U of the block and touches it at x. */
typedef int32_t (*rmopt_linear_surrogate_fn)(const double* x, double* r, void* user);

/* Writes the weight lambda >= 0 of a sweep. The first sweep is 0. */
typedef int32_t (*rmopt_schedule_fn)(int64_t sweep, double* lambda, void* user);

/* A cheaper way to evaluate f while only this block moves. The callback gets the whole point. It writes f, less
 * anything that does not depend on the block, and the gradient with respect to the block alone. The ordinary objective
 * is then called about once a sweep. NULL removes it. */
RMOPT_API rmopt_status rmopt_problem_set_block_objective(rmopt_problem* problem, int64_t block,
                                                         rmopt_objective_fn objective, void* user);

/* The surrogate of one block, or of every block for RMOPT_WHOLE_POINT. With z the block's last value:
 *   "auto"                 leaves the choice to the solver's option "surrogate"
 *   "prox_linear"          the linear model of f at z, plus lambda |u - z|^2 / 2; it backtracks if no lambda is set
 *   "euclidean_proximal"   f plus lambda |u - z|^2 / 2
 *   "riemannian_proximal"  f plus lambda dist(u, z)^2 / 2
 *   "linear"               -2 Re tr(R'u) plus lambda |u - z|^2 / 2, on real or complex orthonormal columns, where R is
 *                          minus half the gradient unless rmopt_problem_set_block_linear_surrogate gives it
 *   "exact"                f itself
 * It replaces an update or a linear surrogate that was set for the block. */
RMOPT_API rmopt_status rmopt_problem_set_block_surrogate(rmopt_problem* problem, int64_t block, const char* name);

/* Chooses the surrogate "linear" for a block with orthonormal columns, with the user's R. */
RMOPT_API rmopt_status rmopt_problem_set_block_linear_surrogate(rmopt_problem* problem, int64_t block,
                                                                rmopt_linear_surrogate_fn surrogate, void* user);

/* The user's own update of a block, in place of a surrogate. If it raises the objective, or leaves the block's manifold
 * or set, the run fails with RMOPT_CALLBACK_FAILED, names the block and keeps the best point. NULL removes it. */
RMOPT_API rmopt_status rmopt_problem_set_block_update(rmopt_problem* problem, int64_t block,
                                                      rmopt_block_update_fn update, void* user);

/* The weight of one block, or of every block for RMOPT_WHOLE_POINT, is lambda decay^n in sweep n = 0, 1, ..., where
 * lambda >= 0 and 0 < decay <= 1. */
RMOPT_API rmopt_status rmopt_problem_set_block_lambda(rmopt_problem* problem, int64_t block, double lambda,
                                                      double decay);

/* The same with any other sequence. NULL removes whatever weights the block was given. */
RMOPT_API rmopt_status rmopt_problem_set_block_schedule(rmopt_problem* problem, int64_t block,
                                                        rmopt_schedule_fn schedule, void* user);

#ifdef __cplusplus
}
#endif

#endif
