#include "objectives.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <rmopt/base.h>
#include <string.h>

/* potential = weight * inv(L) diag(XY'), from the closed form of the inverse of L = tridiag(-1, 2, -1). */
static void find_potential(const race_data* d, const double* x, const double* y, double weight,
                           double* restrict density, double* restrict potential) {
  const int n = d->n;
  memset(density, 0, sizeof(double) * n);
  for (int j = 0; j < d->p; ++j) {
    for (int i = 0; i < n; ++i) density[i] += x[i + j * n] * y[i + j * n];
  }
  double below = 0;
  double above = 0;
  for (int i = 0; i < n; ++i) {
    below += (i + 1) * density[i];
    potential[i] = (n - i) * below;
  }
  for (int i = n - 1; i >= 0; --i) {
    potential[i] = weight / (n + 1) * (potential[i] + (i + 1) * above);
    above += (n - i) * density[i];
  }
}

static void apply_hamiltonian(const race_data* d, const double* potential, const double* v, double* restrict out) {
  const int last = d->n - 1;
  for (int j = 0; j < d->p; ++j, v += d->n, out += d->n) {
    out[0] = (2 + potential[0]) * v[0] - v[1];
    for (int i = 1; i < last; ++i) out[i] = (2 + potential[i]) * v[i] - v[i - 1] - v[i + 1];
    out[last] = (2 + potential[last]) * v[last] - v[last - 1];
  }
}

int32_t kohn_sham(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  double* density = d->work;
  double* potential = density + d->n;
  if (gradient == NULL) gradient = potential + d->n;
  find_potential(d, x, x, 10, density, potential);
  apply_hamiltonian(d, potential, x, gradient);
  *cost = cblas_ddot(d->n * d->p, x, 1, gradient, 1) / 2 - cblas_ddot(d->n, density, 1, potential, 1) / 4;
  return RMOPT_CONTINUE;
}

int32_t kohn_sham_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  double* potential = d->work + d->n;
  find_potential(d, x, x, 10, d->work, potential);
  apply_hamiltonian(d, potential, v, product);
  find_potential(d, x, v, 20, d->work, potential);
  for (int j = 0; j < d->p; ++j) {
    for (int i = 0; i < d->n; ++i) product[i + j * d->n] += potential[i] * x[i + j * d->n];
  }
  return RMOPT_CONTINUE;
}

int32_t trace_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  const int n = d->n;
  (void)x;
  if (d->p == 1) {
    cblas_dgemv(CblasColMajor, CblasNoTrans, n, n, -2, d->data, n, v, 1, 0, product, 1);
  } else {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, d->p, n, -2, d->data, n, v, n, 0, product, n);
  }
  return RMOPT_CONTINUE;
}

int32_t trace(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  if (gradient == NULL) gradient = d->work;
  trace_hessian(x, x, gradient, user);
  *cost = cblas_ddot(d->n * d->p, x, 1, gradient, 1) / 2;
  return RMOPT_CONTINUE;
}

int32_t variance(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  const int m = d->samples;
  const int n = d->n;
  double* scores = d->work;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, d->p, n, 1, d->data, m, x, n, 0, scores, m);
  *cost = -cblas_ddot(m * d->p, scores, 1, scores, 1);
  if (gradient == NULL) return RMOPT_CONTINUE;
  cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, n, d->p, m, -2, d->data, m, scores, m, 0, gradient, n);
  return RMOPT_CONTINUE;
}

int32_t spd_spread(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  const int n = d->n;
  const size_t size = (size_t)n * n;
  double* root = d->work;
  double* spare = root + size;
  double* vectors = spare + size;
  double* values = vectors + size;
  memcpy(root, x, sizeof(double) * size);
  if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'L', n, root, n) != 0) return RMOPT_UNDEFINED;
  if (gradient != NULL) memset(gradient, 0, sizeof(double) * size);
  *cost = 0;
  for (int k = 0; k < d->samples; ++k) {
    memcpy(spare, d->data + k * size, sizeof(double) * size);
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, n, n, 1, root, n, spare, n);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, n, 1, spare, n, spare, n, 0, vectors, n);
    LAPACKE_dsyev_work(LAPACK_COL_MAJOR, gradient != NULL ? 'V' : 'N', 'L', n, vectors, n, values, values + n, 4000);
    for (int j = 0; j < n; ++j) {
      const double logarithm = log(values[j]);
      *cost += logarithm * logarithm / (2 * d->samples);
      for (int i = 0; i < n; ++i) spare[i + j * n] = -logarithm / d->samples * vectors[i + j * n];
    }
    if (gradient == NULL) continue;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, n, n, n, 1, spare, n, vectors, n, 1, gradient, n);
  }
  if (gradient == NULL) return RMOPT_CONTINUE;
  cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasTrans, CblasNonUnit, n, n, 1, root, n, gradient, n);
  cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, n, n, 1, root, n, gradient, n);
  return RMOPT_CONTINUE;
}

int32_t brockett_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  const int last = d->n - 1;
  (void)x;
  for (int j = 0; j < d->p; ++j, v += d->n, product += d->n) {
    const double weight = (double)(d->p - j) / d->p;
    product[0] = weight * (d->data[0] * v[0] - v[1]);
    for (int i = 1; i < last; ++i) product[i] = weight * (d->data[i] * v[i] - v[i - 1] - v[i + 1]);
    product[last] = weight * (d->data[last] * v[last] - v[last - 1]);
  }
  return RMOPT_CONTINUE;
}

int32_t brockett(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  if (gradient == NULL) gradient = d->work;
  brockett_hessian(x, x, gradient, user);
  *cost = cblas_ddot(d->n * d->p, x, 1, gradient, 1) / 2;
  return RMOPT_CONTINUE;
}

static void apply_sample(const race_data* d, int k, const double* v, double* out) {
  const int n = d->n;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, d->p, n, 1, d->data + k * n * n, n, v, n, 0, out, n);
}

int32_t joint_diagonal(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  const int n = d->n;
  if (gradient != NULL) memset(gradient, 0, sizeof(double) * n * d->p);
  *cost = 0;
  for (int k = 0; k < d->samples; ++k) {
    apply_sample(d, k, x, d->work);
    for (int j = 0; j < n * d->p; j += n) {
      const double diagonal = cblas_ddot(n, x + j, 1, d->work + j, 1);
      *cost -= diagonal * diagonal / 4;
      for (int i = j; gradient != NULL && i < j + n; ++i) gradient[i] -= diagonal * d->work[i];
    }
  }
  return RMOPT_CONTINUE;
}

int32_t joint_diagonal_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  const int n = d->n;
  double* of_x = d->work;
  double* of_v = of_x + n * d->p;
  memset(product, 0, sizeof(double) * n * d->p);
  for (int k = 0; k < d->samples; ++k) {
    apply_sample(d, k, x, of_x);
    apply_sample(d, k, v, of_v);
    for (int j = 0; j < n * d->p; j += n) {
      const double diagonal = cblas_ddot(n, x + j, 1, of_x + j, 1);
      const double change = 2 * cblas_ddot(n, v + j, 1, of_x + j, 1);
      for (int i = j; i < j + n; ++i) product[i] -= diagonal * of_v[i] + change * of_x[i];
    }
  }
  return RMOPT_CONTINUE;
}

int32_t weighted_fit(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  const int size = d->n * d->n;
  double* misfit = d->work;
  if (gradient == NULL) gradient = misfit + size;
  for (int i = 0; i < size; ++i) {
    misfit[i] = x[i] - d->data[size + i];
    gradient[i] = d->data[i] * misfit[i];
  }
  *cost = cblas_ddot(size, misfit, 1, gradient, 1) / 2;
  return RMOPT_CONTINUE;
}

int32_t weighted_fit_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  (void)x;
  for (int i = 0; i < d->n * d->n; ++i) product[i] = d->data[i] * v[i];
  return RMOPT_CONTINUE;
}

/* Row `left` of one array of factors times row `right` of another. */
static double row_product(const race_data* d, const double* a, int left, const double* b, int right) {
  double sum = 0;
  for (int r = 0; r < d->n * d->p; r += d->n) sum += a[left + r] * b[right + r];
  return sum;
}

int32_t completion(const double* x, double* cost, double* gradient, void* user) {
  const race_data* d = user;
  const int half = d->n * d->p;
  if (gradient != NULL) memset(gradient, 0, sizeof(double) * 2 * half);
  *cost = 0;
  for (const double* entry = d->data; entry < d->data + 3 * d->samples; entry += 3) {
    const int left = (int)entry[0];
    const int right = half + (int)entry[1];
    const double misfit = row_product(d, x, left, x, right) - entry[2];
    *cost += misfit * misfit / 2;
    for (int r = 0; gradient != NULL && r < half; r += d->n) {
      gradient[left + r] += misfit * x[right + r];
      gradient[right + r] += misfit * x[left + r];
    }
  }
  return RMOPT_CONTINUE;
}

int32_t completion_hessian(const double* x, const double* v, double* product, void* user) {
  const race_data* d = user;
  const int half = d->n * d->p;
  memset(product, 0, sizeof(double) * 2 * half);
  for (const double* entry = d->data; entry < d->data + 3 * d->samples; entry += 3) {
    const int left = (int)entry[0];
    const int right = half + (int)entry[1];
    const double misfit = row_product(d, x, left, x, right) - entry[2];
    const double change = row_product(d, v, left, x, right) + row_product(d, x, left, v, right);
    for (int r = 0; r < half; r += d->n) {
      product[left + r] += change * x[right + r] + misfit * v[right + r];
      product[right + r] += change * x[left + r] + misfit * v[left + r];
    }
  }
  return RMOPT_CONTINUE;
}
