/* Models of linear and nonlinear eigenvalue problems. A model is a complete problem. */
#ifndef RMOPT_MODELS_SPECTRAL_H
#define RMOPT_MODELS_SPECTRAL_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The Kohn-Sham energy tr(X'LX) / 2 + beta rho' inv(L) rho / 4 on Stiefel(m, p), with its exact Hessian. L is
 * tridiag(-1, 2, -1), rho is diag(XX'), and beta >= 0. An evaluation takes O(mp). */
RMOPT_API rmopt_status rmopt_model_kohn_sham(int64_t m, int64_t p, double beta, rmopt_problem** out);

/* -tr(X'AX) on Grassmann(n, p), for the symmetric n x n matrix `a`, with its exact Hessian. The minimum is minus the
 * sum of the p largest eigenvalues, at a basis of their eigenspace. */
RMOPT_API rmopt_status rmopt_model_eigenspace(const double* a, int64_t n, int64_t p, rmopt_problem** out);

#ifdef __cplusplus
}
#endif

#endif
