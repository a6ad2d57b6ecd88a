/* Robust subspace recovery: find the hyperplane that holds the most points, when 60% of them are outliers. Its normal
 * minimises |Bx|_1 on the sphere, where the rows of B are the points. There is no smooth part, and so no callback. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"

enum { POINTS = 500, INLIERS = 200, DIMENSION = 20 };

/* Unit vectors, of which the first INLIERS are at right angles to `normal`. */
static double* draw_points(const rmopt_manifold* sphere, const double* normal) {
  double* points = new_array(POINTS * DIMENSION);
  for (int i = 0; i < POINTS; ++i) {
    double point[DIMENSION];
    check(i < INLIERS ? rmopt_manifold_random_tangent(sphere, normal, 100 + i, DIMENSION, point)
                      : rmopt_manifold_random_point(sphere, 100 + i, DIMENSION, point));
    for (int j = 0; j < DIMENSION; ++j) points[i + j * POINTS] = point[j];
  }
  return points;
}

int main(void) {
  rmopt_manifold* sphere = NULL;
  double normal[DIMENSION];
  check(rmopt_manifold_sphere(DIMENSION, &sphere));
  check(rmopt_manifold_random_point(sphere, 1, DIMENSION, normal));
  double* points = draw_points(sphere, normal);

  rmopt_term* l1 = NULL;
  rmopt_operator* b = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t reason = RMOPT_RUNNING;
  check(rmopt_term_l1(1, &l1));
  check(rmopt_operator_dense(points, POINTS, DIMENSION, &b));
  check(rmopt_problem_create(sphere, &problem));
  check(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, l1, b));
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_run(solver, &reason));

  /* The prox point is Bx with exact zeros, which mark the inliers. */
  double x[DIMENSION];
  double heights[POINTS];
  check(rmopt_solver_get_point(solver, x, DIMENSION));
  check(rmopt_solver_get_array(solver, "prox_point", heights, POINTS, NULL));
  int mistakes = 0;
  for (int i = 0; i < POINTS; ++i) mistakes += (heights[i] == 0) != (i < INLIERS);
  double angle = 0;
  check(rmopt_manifold_distance(sphere, x, normal, DIMENSION, &angle));
  const double error = fabs(sin(angle));
  printf("%s: the normal is off by %.1e, and %d of %d points are misjudged\n", rmopt_stop_reason_name(reason), error,
         mistakes, POINTS);

  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_operator_destroy(b);
  rmopt_term_destroy(l1);
  rmopt_manifold_destroy(sphere);
  free(points);
  return reason == RMOPT_CONVERGED && error < 1e-6 && mistakes == 0 ? 0 : 1;
}
