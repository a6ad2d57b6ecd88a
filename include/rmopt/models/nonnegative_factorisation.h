/* Nonnegative matrix factorisation (NMF). */
#ifndef RMOPT_MODELS_NONNEGATIVE_FACTORISATION_H
#define RMOPT_MODELS_NONNEGATIVE_FACTORISATION_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* |data - W H|^2 / 2 over the W and H with no negative entry, for a rows x cols matrix `data`. The point is the
 * rows x rank matrix W, then the rank x cols matrix H. "block_mm" updates them one component at a time (HALS). The
 * model's own start comes from the leading singular vectors of the data, and depends a little on the seed. */
RMOPT_API rmopt_status rmopt_model_nonnegative_factorisation(const double* data, int64_t rows, int64_t cols,
                                                             int64_t rank, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
