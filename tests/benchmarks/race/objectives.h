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

#endif
