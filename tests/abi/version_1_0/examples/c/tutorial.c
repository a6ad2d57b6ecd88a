/* The principal components of the digits, and then sparse ones. docs/tutorial.md goes through it. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"

enum { N = PIXEL_COUNT, P = 5 };

/* f(X) = -tr X'CX, whose gradient is -2CX. */
static int32_t variance(const double* x, double* cost, double* gradient, void* user) {
  const double* c = user;
  *cost = 0;
  for (int j = 0; j < P; ++j) {
    for (int i = 0; i < N; ++i) {
      double product = 0;
      for (int k = 0; k < N; ++k) product += c[i + k * N] * x[k + j * N];
      *cost -= x[i + j * N] * product;
      if (gradient) gradient[i + j * N] = -2 * product;
    }
  }
  return RMOPT_CONTINUE;
}

int main(void) {
  double* covariance = digits_covariance();
  rmopt_manifold* stiefel = NULL;
  rmopt_problem* problem = NULL;
  check(rmopt_manifold_stiefel(N, P, &stiefel));
  check(rmopt_problem_create(stiefel, &problem));
  check(rmopt_problem_set_objective(problem, variance, covariance));

  int32_t passed = 0;
  const char* verdict = NULL;
  check(rmopt_problem_check_gradient(problem, NULL, 0, 1, &passed, NULL, &verdict));
  puts(verdict);

  rmopt_solver* solver = NULL;
  int32_t reason = RMOPT_RUNNING;
  double x[N * P], cost = 0;
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_set_int(solver, "verbosity", 1));
  check(rmopt_solver_run(solver, &reason));
  check(rmopt_solver_get_point(solver, x, (int64_t)N * P));
  check(rmopt_solver_get_statistic(solver, "cost", &cost));
  rmopt_solver_destroy(solver);
  const int has_components = passed && reason == RMOPT_CONVERGED && fabs(cost + 655.126656865769) < 1e-8;

  rmopt_term* l1 = NULL;
  double sparse[N * P];
  check(rmopt_term_l1(5, &l1));
  check(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, l1, NULL));
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_start(solver, x, (int64_t)N * P));
  check(rmopt_solver_run(solver, &reason));
  check(rmopt_solver_get_array(solver, "prox_point", sparse, (int64_t)N * P, NULL));

  int zeros = 0;
  for (int i = 0; i < N * P; ++i) zeros += sparse[i] == 0;
  printf("%s, with %d of %d loadings exactly zero\n", rmopt_stop_reason_name(reason), zeros, N * P);
  rmopt_solver_destroy(solver);
  rmopt_term_destroy(l1);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(stiefel);
  free(covariance);
  return has_components && reason == RMOPT_CONVERGED && zeros > N * P / 3 ? 0 : 1;
}
