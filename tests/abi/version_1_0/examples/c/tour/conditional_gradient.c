#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"
#include "tour/tour.h"

static void solve(const char* title, rmopt_problem* problem, const double* start, int64_t size, double answer) {
  rmopt_solver* solver = NULL;
  check(rmopt_solver_create(problem, "conditional_gradient", &solver));
  check(rmopt_solver_start(solver, start, size));
  tour_row(title, problem, solver, answer, 1e-7);
  rmopt_problem_destroy(problem);
}

/* The mean of 2I and 8I is 4I. Within a distance of log(2) * sqrt(2) from I, the best point is 2I. */
static rmopt_problem* mean_in_a_ball(void) {
  const double points[8] = {2, 0, 0, 2, 8, 0, 0, 8};
  const double identity[4] = {1, 0, 0, 1};
  const double radius = 0.98025814346854719;
  rmopt_manifold* spd = NULL;
  rmopt_problem* problem = NULL;
  check(rmopt_manifold_spd(2, &spd));
  check(rmopt_model_frechet_mean(spd, points, 4, 2, NULL, &problem));
  rmopt_manifold_destroy(spd);

  rmopt_constraint* ball = NULL;
  check(rmopt_constraint_ball(identity, 4, radius, &ball));
  check(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, ball));
  rmopt_constraint_destroy(ball);
  return problem;
}

void tour_conditional_gradient(void) {
  rmopt_problem* problem = NULL;
  double* covariance = digits_covariance();
  check(rmopt_model_sparse_pca_covariance(covariance, PIXEL_COUNT, 5, 5, &problem));
  free(covariance);
  solve("sparse PCA of digits", problem, NULL, 0, -542.34803);

  const double start[4] = {1, 0.5, 0.5, 1};
  solve("SPD mean in a ball", mean_in_a_ball(), start, 4, 0.96090602783640285);
}
