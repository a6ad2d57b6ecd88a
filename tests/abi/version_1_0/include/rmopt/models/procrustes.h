/* The orthogonal Procrustes problem. */
#ifndef RMOPT_MODELS_PROCRUSTES_H
#define RMOPT_MODELS_PROCRUSTES_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* |AX - B|^2 on Stiefel(n, p), for an m x n matrix `a` and an m x p matrix `b`, with its exact Hessian. For the
 * stochastic methods, the m rows are its samples. Its own start is the polar factor of A'B, which is the minimum if
 * p = n; for p < n there can be local minima. */
RMOPT_API rmopt_status rmopt_model_procrustes(const double* a, const double* b, int64_t m, int64_t n, int64_t p,
                                              rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
