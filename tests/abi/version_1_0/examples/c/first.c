#include <math.h>
#include <rmopt/rmopt.h>
#include <stdio.h>

/* f(x) = x'Ax with A = diag(1, 2, 3), and its ordinary gradient. On the unit sphere the minimum is 1. */
static int32_t objective(const double* x, double* cost, double* gradient, void* user) {
  const double* a = user;
  *cost = 0;
  for (int i = 0; i < 3; ++i) {
    *cost += a[i] * x[i] * x[i];
    if (gradient) gradient[i] = 2 * a[i] * x[i];
  }
  return RMOPT_CONTINUE;
}

int main(void) {
  double a[3] = {1, 2, 3}, x[3] = {0};
  int32_t reason = RMOPT_RUNNING;
  rmopt_manifold* sphere = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  if (rmopt_manifold_sphere(3, &sphere) || rmopt_problem_create(sphere, &problem) ||
      rmopt_problem_set_objective(problem, objective, a) || rmopt_solver_create(problem, "auto", &solver) ||
      rmopt_solver_run(solver, &reason) || rmopt_solver_get_point(solver, x, 3)) {
    fprintf(stderr, "%s\n", rmopt_last_error());
  }
  printf("%s at (%.6f, %.6f, %.6f)\n", rmopt_stop_reason_name(reason), x[0], x[1], x[2]);
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(sphere);
  return reason == RMOPT_CONVERGED && fabs(x[0]) > 1 - 1e-12 ? 0 : 1;
}
