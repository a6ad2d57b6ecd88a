#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"
#include "tour/tour.h"

static void solve(const char* title, const rmopt_problem* problem, const char* algorithm, double answer,
                  double tolerance) {
  rmopt_solver* solver = NULL;
  check(rmopt_solver_create(problem, algorithm, &solver));
  tour_row(title, problem, solver, answer, tolerance);
}

void tour_bregman(void) {
  rmopt_problem* problem = NULL;
  rmopt_reference* quartic = NULL;
  check(rmopt_model_kohn_sham(5000, 10, 10, &problem));
  check(rmopt_reference_quartic(&quartic));
  check(rmopt_problem_set_reference(problem, quartic));
  solve("Kohn-Sham", problem, "bregman", 284.2937734667, 1e-11);
  solve("Kohn-Sham", problem, "bregman_projection", 284.2937734667, 1e-11);
  rmopt_reference_destroy(quartic);
  rmopt_problem_destroy(problem);

  double* covariance = digits_covariance();
  check(rmopt_model_sparse_pca_covariance(covariance, PIXEL_COUNT, 5, 5, &problem));
  solve("sparse PCA of digits", problem, "proximal_gradient", -542.34803, 1e-8);
  rmopt_problem_destroy(problem);
  free(covariance);
}
