#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"
#include "tour/tour.h"

static void solve(const rmopt_problem* problem, const char* algorithm, double tolerance) {
  rmopt_solver* solver = NULL;
  check(rmopt_solver_create(problem, algorithm, &solver));
  tour_row("sparse PCA of digits", problem, solver, -542.34803, tolerance);
}

void tour_smoothing(void) {
  rmopt_problem* problem = NULL;
  double* covariance = digits_covariance();
  check(rmopt_model_sparse_pca_covariance(covariance, PIXEL_COUNT, 5, 5, &problem));
  solve(problem, "smoothing", 1e-3);
  solve(problem, "augmented_lagrangian", 1e-8);
  rmopt_problem_destroy(problem);
  free(covariance);
}
