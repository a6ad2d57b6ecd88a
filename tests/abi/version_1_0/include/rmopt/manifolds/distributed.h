/* Manifolds whose points have their rows shared out between processes, here called ranks. rmopt/mpi.h binds them to
 * MPI.
 *
 * - A rank holds `local_rows` rows from `first_row` on, which may be fewer than the columns, or none. Its arrays are
 *   those rows, column-major. An empty array may be NULL.
 * - Its objective gets its rows of x, and writes its share of the cost and its rows of the gradient. The gradient is
 *   always asked for.
 * - Every rank makes the same calls in the same order: constructors, geometry, checks, start, step and run. Options are
 *   the same on all, except "verbosity", "threads" and "max_seconds". Queries, and the progress and log callbacks, are
 *   each rank's own affair. The statistic "feasibility" is NaN inside a callback and after a failure.
 * - A time limit, a stop or a failing callback on one rank ends the run on all. After any other failure on one rank,
 *   such as a lack of memory, the others wait for it, so abort the job.
 */
#ifndef RMOPT_MANIFOLDS_DISTRIBUTED_H
#define RMOPT_MANIFOLDS_DISTRIBUTED_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Replaces `values` by their sums over all ranks, with the same bits on each. */
typedef int32_t (*rmopt_allreduce_fn)(double* values, int64_t count, void* user);

/* The manifolds of manifold.h. The first sizes are those of the whole point, and may exceed the limit on one array. */
RMOPT_API rmopt_status rmopt_manifold_distributed_euclidean(int64_t rows, int64_t cols, int64_t first_row,
                                                            int64_t local_rows, rmopt_allreduce_fn allreduce,
                                                            void* user, rmopt_manifold** out);
RMOPT_API rmopt_status rmopt_manifold_distributed_sphere(int64_t n, int64_t first_row, int64_t local_rows,
                                                         rmopt_allreduce_fn allreduce, void* user,
                                                         rmopt_manifold** out);
RMOPT_API rmopt_status rmopt_manifold_distributed_stiefel(int64_t n, int64_t p, int64_t first_row, int64_t local_rows,
                                                          rmopt_allreduce_fn allreduce, void* user,
                                                          rmopt_manifold** out);
RMOPT_API rmopt_status rmopt_manifold_distributed_grassmann(int64_t n, int64_t p, int64_t first_row, int64_t local_rows,
                                                            rmopt_allreduce_fn allreduce, void* user,
                                                            rmopt_manifold** out);

#ifdef __cplusplus
}
#endif

#endif
