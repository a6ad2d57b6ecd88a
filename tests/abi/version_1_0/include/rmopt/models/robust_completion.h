/* Low-rank matrix completion that withstands gross errors. A model is a complete problem. */
#ifndef RMOPT_MODELS_ROBUST_COMPLETION_H
#define RMOPT_MODELS_ROBUST_COMPLETION_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The sum of |X(row_indices[k], col_indices[k]) - values[k]| over `count` observations, on the dense rows x cols
 * matrices of rank `rank`. It has no smooth part. Its start is a rough fit with clipped residuals, at a rank that rises
 * in stages. A solver's "prox_point" differs from `values` exactly at the observations that it finds wrong. */
RMOPT_API rmopt_status rmopt_model_robust_completion(int64_t rows, int64_t cols, int64_t rank,
                                                     const int64_t* row_indices, const int64_t* col_indices,
                                                     const double* values, int64_t count, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
