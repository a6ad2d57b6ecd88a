/* Linear operators A, for the terms h(A x) of rmopt_problem_add_term.
 *
 * An operator fits itself to the block that it is added on, and is refused there if its size is wrong. Its entries
 * must be finite. Dense, sparse and custom operators act on the flat doubles of their argument, and give real numbers.
 */
#ifndef RMOPT_OPERATOR_H
#define RMOPT_OPERATOR_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* x itself, as a NULL operator gives too. */
RMOPT_API rmopt_status rmopt_operator_identity(rmopt_operator** out);

/* The rows x cols matrix `a`, on an argument of `cols` doubles. */
RMOPT_API rmopt_status rmopt_operator_dense(const double* a, int64_t rows, int64_t cols, rmopt_operator** out);

/* A rows x cols matrix with `count` entries, in any order. Entries at the same place add up. */
RMOPT_API rmopt_status rmopt_operator_sparse_triplets(const int64_t* row_indices, const int64_t* col_indices,
                                                      const double* values, int64_t count, int64_t rows, int64_t cols,
                                                      rmopt_operator** out);

/* The same in compressed rows: row i has the entries from row_starts[i] up to row_starts[i + 1]. `row_starts` has
 * rows + 1 values, which rise from 0 to `count`. */
RMOPT_API rmopt_status rmopt_operator_sparse_rows(const int64_t* row_starts, const int64_t* col_indices,
                                                  const double* values, int64_t count, int64_t rows, int64_t cols,
                                                  rmopt_operator** out);

/* The listed entries of x, real or complex, which may repeat. Entry (i, j) of a matrix has the index i + j * rows. */
RMOPT_API rmopt_status rmopt_operator_selection(const int64_t* indices, int64_t count, rmopt_operator** out);

/* X -> B X, for a real rows x cols matrix `b` and a real or complex X of `cols` rows. A term that ignores the basis
 * of X still does, so this serves on Grassmann manifolds too. */
RMOPT_API rmopt_status rmopt_operator_left_multiply(const double* b, int64_t rows, int64_t cols, rmopt_operator** out);

/* The same for a complex B, of 2 * rows * cols doubles, and a complex X. */
RMOPT_API rmopt_status rmopt_operator_complex_left_multiply(const double* b, int64_t rows, int64_t cols,
                                                            rmopt_operator** out);

/* Writes the product of the operator, or of its transpose, and `input`. It must have a value for every input. */
typedef int32_t (*rmopt_operator_fn)(const double* input, double* output, void* user);

/* A user's own operator: `apply` takes `cols` doubles to `rows`, and `adjoint` takes `rows` to `cols`. `norm` is its
 * spectral norm or a bound on it, or 0 to have it estimated. A solver refuses to start if the adjoint is wrong. */
RMOPT_API rmopt_status rmopt_operator_custom(rmopt_operator_fn apply, rmopt_operator_fn adjoint, int64_t rows,
                                             int64_t cols, double norm, void* user, rmopt_operator** out);

RMOPT_API void rmopt_operator_destroy(rmopt_operator* op);
/* The problems that use an operator are among its owners. */
RMOPT_API rmopt_status rmopt_operator_keep_alive(const rmopt_operator* op, void* user, rmopt_release_fn release);

/* In the rest, the operator acts on an x of `size` doubles. That is real unless B is complex, and for a left
 * multiplication it has as many columns as fit. */

/* The doubles in A x. */
RMOPT_API rmopt_status rmopt_operator_output_size(const rmopt_operator* op, int64_t size, int64_t* output_size);

/* y = A x, and x = A' y. The output may overlap the input. */
RMOPT_API rmopt_status rmopt_operator_apply(const rmopt_operator* op, const double* x, int64_t size, double* y,
                                            int64_t output_size);
RMOPT_API rmopt_status rmopt_operator_apply_adjoint(const rmopt_operator* op, const double* y, int64_t output_size,
                                                    double* x, int64_t size);

/* The spectral norm that solvers use: the one given or known, or else an estimate from below, by Lanczos' method. */
RMOPT_API rmopt_status rmopt_operator_norm(const rmopt_operator* op, int64_t size, double* norm);

/* Compares y . (A x) with (A' y) . x for random arrays. A wrong adjoint is no error: it gives `passed` = 0. `error`,
 * which may be NULL, is their relative difference. */
RMOPT_API rmopt_status rmopt_operator_check_adjoint(const rmopt_operator* op, int64_t size, int64_t seed,
                                                    int32_t* passed, double* error);

#ifdef __cplusplus
}
#endif

#endif
