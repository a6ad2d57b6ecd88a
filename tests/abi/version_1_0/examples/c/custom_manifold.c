/* A manifold of your own: the torus around the z axis, from two callbacks. The lowest point of a linear cost c.x on it
 * is known in closed form. */
#include <math.h>
#include <stdio.h>

#include "shared/check.h"

typedef struct {
  double ring, tube;
} Torus;

/* Writes the point of the central circle that is nearest to a, and the unit vector from there to a. */
static int32_t locate(const Torus* torus, const double* a, double* centre, double* normal) {
  const double radius = hypot(a[0], a[1]);
  const double length = hypot(radius - torus->ring, a[2]);
  if (radius == 0 || length == 0) return RMOPT_UNDEFINED;
  for (int i = 0; i < 3; ++i) {
    centre[i] = i < 2 ? torus->ring * a[i] / radius : 0;
    normal[i] = (a[i] - centre[i]) / length;
  }
  return RMOPT_CONTINUE;
}

static int32_t nearest_point(const double* const* inputs, double* x, void* user) {
  const Torus* torus = user;
  double normal[3] = {0};
  const int32_t code = locate(torus, inputs[0], x, normal);
  for (int i = 0; i < 3; ++i) x[i] += torus->tube * normal[i];
  return code;
}

static int32_t project(const double* const* inputs, double* v, void* user) {
  const double* a = inputs[1];
  double centre[3];
  double normal[3] = {0};
  const int32_t code = locate(user, inputs[0], centre, normal);
  for (int i = 0; i < 3; ++i) v[i] = a[i] - (a[0] * normal[0] + a[1] * normal[1] + a[2] * normal[2]) * normal[i];
  return code;
}

static int32_t objective(const double* x, double* cost, double* gradient, void* user) {
  const double* c = user;
  *cost = c[0] * x[0] + c[1] * x[1] + c[2] * x[2];
  for (int i = 0; gradient != NULL && i < 3; ++i) gradient[i] = c[i];
  return RMOPT_CONTINUE;
}

int main(void) {
  Torus torus = {2, 0.5};
  const char* operations[] = {"project", "nearest_point"};
  const rmopt_geometry_fn callbacks[] = {project, nearest_point};
  rmopt_manifold* manifold = NULL;
  check(rmopt_manifold_custom("Torus", 3, 1, 2, RMOPT_MANIFOLD_COMPACT, operations, callbacks, 2, &torus, &manifold));

  int32_t passed = 0;
  const char* verdict = NULL;
  check(rmopt_manifold_check(manifold, NULL, 0, 1, &passed, &verdict));
  puts(verdict);

  double c[] = {3, 4, 12};
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t stop = 0;
  double cost = 0;
  check(rmopt_problem_create(manifold, &problem));
  check(rmopt_problem_set_objective(problem, objective, c));
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_run(solver, &stop));
  check(rmopt_solver_get_statistic(solver, "cost", &cost));
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(manifold);

  const double minimum = -torus.ring * hypot(c[0], c[1]) - torus.tube * hypot(hypot(c[0], c[1]), c[2]);
  printf("cost %.12f, known minimum %.12f\n", cost, minimum);
  return passed && stop == RMOPT_CONVERGED && fabs(cost - minimum) < 1e-9 ? 0 : 1;
}
