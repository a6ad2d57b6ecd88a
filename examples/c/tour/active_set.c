#include <math.h>
#include <stddef.h>

#include "shared/check.h"
#include "tour/tour.h"

enum { SIZE = 9 };

/* The sum of (c x - 2 s)^2 / 2 over the entries, where the scales c span eight decades and the signs s alternate. */
static int32_t scaled_misfit(const double* x, double* cost, double* gradient, void* user) {
  (void)user;
  *cost = 0;
  for (int i = 0; i < SIZE; ++i) {
    const double residual = pow(10, i - 4) * x[i] - (i % 2 == 0 ? 2 : -2);
    *cost += residual * residual / 2;
    if (gradient != NULL) gradient[i] = pow(10, i - 4) * residual;
  }
  return RMOPT_CONTINUE;
}

static rmopt_problem* scaled_problem(void) {
  rmopt_manifold* space = NULL;
  rmopt_problem* problem = NULL;
  check(rmopt_manifold_euclidean(SIZE, 1, &space));
  check(rmopt_problem_create(space, &problem));
  check(rmopt_problem_set_objective(problem, scaled_misfit, NULL));
  rmopt_manifold_destroy(space);
  return problem;
}

static void solve(const char* title, rmopt_problem* problem, double answer) {
  rmopt_solver* solver = NULL;
  check(rmopt_solver_create(problem, "auto", &solver));
  tour_row(title, problem, solver, answer, 1e-10);
  rmopt_problem_destroy(problem);
}

void tour_active_set(void) {
  /* The four entries that would be negative stop at 0, and cost 2 each. */
  rmopt_problem* problem = scaled_problem();
  const double lower = 0;
  const double upper = INFINITY;
  rmopt_constraint* nonnegative = NULL;
  check(rmopt_constraint_box(&lower, &upper, 1, &nonnegative));
  check(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, nonnegative));
  rmopt_constraint_destroy(nonnegative);
  solve("Nonnegative fit", problem, 8);

  /* The four entries with scales below 1 are 0, and cost 2 each. Each of the others costs 2 / c - 1 / (2 c^2). */
  problem = scaled_problem();
  rmopt_term* term = NULL;
  check(rmopt_term_l1(1.0, &term));
  check(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, NULL));
  rmopt_term_destroy(term);
  solve("Lasso", problem, 8 + 2 * 1.1111 - 1.01010101 / 2);
}
