/* The objectives of problems.py as a C programmer would write them, for any library that takes C callbacks. */
#ifndef RACE_OBJECTIVES_H
#define RACE_OBJECTIVES_H

#include <stdint.h>

/* What every callback gets as `user`. A point is n x p. */
typedef struct {
  int n;
  int p;
  int samples;
  const double* data;
  double* work; /* Room for 8 (n + samples) (p + 1) + 4000 doubles. */
} race_data;

int32_t kohn_sham(const double* x, double* cost, double* gradient, void* user);
int32_t kohn_sham_hessian(const double* x, const double* v, double* product, void* user);

/* -tr(X'AX), with A in `data`. */
int32_t trace(const double* x, double* cost, double* gradient, void* user);
int32_t trace_hessian(const double* x, const double* v, double* product, void* user);

/* -|AX|^2, with the samples x n matrix A in `data`. */
int32_t variance(const double* x, double* cost, double* gradient, void* user);

/* Half the mean squared distance to SPD matrices, whose lower Cholesky factors are in `data`. */
int32_t spd_spread(const double* x, double* cost, double* gradient, void* user);

/* tr(X'AXN) / 2, where A has the diagonal `data` and -1 beside it, and N = diag(p, ..., 1) / p. */
int32_t brockett(const double* x, double* cost, double* gradient, void* user);
int32_t brockett_hessian(const double* x, const double* v, double* product, void* user);

/* Minus a quarter of the squared diagonals of X'CX, over the n x n matrices C in `data`. */
int32_t joint_diagonal(const double* x, double* cost, double* gradient, void* user);
int32_t joint_diagonal_hessian(const double* x, const double* v, double* product, void* user);

/* Half the sum of W (X - C)^2, for the n x n matrices W and then C in `data`. */
int32_t weighted_fit(const double* x, double* cost, double* gradient, void* user);
int32_t weighted_fit_hessian(const double* x, const double* v, double* product, void* user);

/* Half the squared misfit of LR' on `samples` entries, each a row, a column and a value in `data`. L and R are n x p.
 */
int32_t completion(const double* x, double* cost, double* gradient, void* user);
int32_t completion_hessian(const double* x, const double* v, double* product, void* user);

#endif
