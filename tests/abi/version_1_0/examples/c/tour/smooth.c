#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"
#include "tour/tour.h"

static void solve(const char* title, const rmopt_problem* problem, const char* algorithm, double answer) {
  rmopt_solver* solver = NULL;
  check(rmopt_solver_create(problem, algorithm, &solver));
  tour_row(title, problem, solver, answer, 1e-11);
}

void tour_smooth(void) {
  rmopt_problem* problem = NULL;
  check(rmopt_model_kohn_sham(5000, 10, 10, &problem));
  solve("Kohn-Sham", problem, "lbfgs", 284.2937734667);
  solve("Kohn-Sham", problem, "trust_region", 284.2937734667);
  rmopt_problem_destroy(problem);

  double* covariance = digits_covariance();
  check(rmopt_model_eigenspace(covariance, PIXEL_COUNT, 10, &problem));
  solve("PCA of digits", problem, "conjugate_gradient", -887.457621223951);
  solve("PCA of digits", problem, "gradient_descent", -887.457621223951);
  rmopt_problem_destroy(problem);
  free(covariance);
}
