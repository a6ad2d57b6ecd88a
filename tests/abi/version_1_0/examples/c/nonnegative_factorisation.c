/* Factorises the digits as X ~ W H' with no negative entry in W or H. The problem has two blocks, each in a box, and
 * block MM needs nothing but the cost and its gradient. */
#include <math.h>
#include <rmopt/rmopt.h>
#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"
#include "shared/digits.h"

enum { RANK = 4, W_SIZE = DIGIT_COUNT * RANK, H_SIZE = PIXEL_COUNT * RANK, SIZE = W_SIZE + H_SIZE };

/* Half of |W H' - X|^2. The point is W, then H. */
static int32_t misfit(const double* x, double* cost, double* gradient, void* digits) {
  const double* h = x + W_SIZE;
  double residual[DIGIT_COUNT];
  *cost = 0;
  for (int j = 0; j < PIXEL_COUNT; ++j) {
    const double* pixel = (const double*)digits + j * DIGIT_COUNT;
    for (int i = 0; i < DIGIT_COUNT; ++i) residual[i] = -pixel[i];
    for (int r = 0; r < RANK; ++r) {
      for (int i = 0; i < DIGIT_COUNT; ++i) residual[i] += x[i + r * DIGIT_COUNT] * h[j + r * PIXEL_COUNT];
    }
    double square = 0;
    for (int i = 0; i < DIGIT_COUNT; ++i) square += residual[i] * residual[i];
    *cost += square / 2;
    for (int r = 0; r < RANK && gradient != NULL; ++r) {
      double overlap = 0;
      for (int i = 0; i < DIGIT_COUNT; ++i) {
        overlap += residual[i] * x[i + r * DIGIT_COUNT];
        gradient[i + r * DIGIT_COUNT] += residual[i] * h[j + r * PIXEL_COUNT];
      }
      gradient[W_SIZE + j + r * PIXEL_COUNT] = overlap;
    }
  }
  return RMOPT_CONTINUE;
}

static rmopt_problem* factorisation(double* digits) {
  const double lower = 0;
  const double upper = INFINITY;
  rmopt_manifold* factors[2] = {NULL, NULL};
  rmopt_manifold* both = NULL;
  rmopt_constraint* nonnegative = NULL;
  rmopt_problem* problem = NULL;
  check(rmopt_manifold_euclidean(DIGIT_COUNT, RANK, &factors[0]));
  check(rmopt_manifold_euclidean(PIXEL_COUNT, RANK, &factors[1]));
  check(rmopt_manifold_product(factors, 2, &both));
  check(rmopt_constraint_box(&lower, &upper, 1, &nonnegative));
  check(rmopt_problem_create(both, &problem));
  check(rmopt_problem_set_objective(problem, misfit, digits));
  check(rmopt_problem_set_constraint(problem, 0, nonnegative));
  check(rmopt_problem_set_constraint(problem, 1, nonnegative));
  rmopt_constraint_destroy(nonnegative);
  rmopt_manifold_destroy(both);
  rmopt_manifold_destroy(factors[0]);
  rmopt_manifold_destroy(factors[1]);
  return problem;
}

/* At a minimum each entry is zero with a gradient that is not negative, or positive with a gradient of zero. */
static double optimality_error(const double* x, const double* gradient) {
  double worst = 0;
  for (int k = 0; k < SIZE; ++k) worst = fmax(worst, fabs(fmin(x[k], gradient[k])));
  return worst;
}

int main(void) {
  double* digits = read_digits();
  double* x = new_array(SIZE);
  double* gradient = new_array(SIZE);
  rmopt_problem* problem = factorisation(digits);
  rmopt_solver* solver = NULL;
  int32_t reason = RMOPT_RUNNING;
  double cost = 0;
  const char* report = NULL;
  check(rmopt_solver_create(problem, "block_mm", &solver));
  check(rmopt_solver_set_real(solver, "tolerance", 0.1));
  check(rmopt_solver_run(solver, &reason));
  check(rmopt_solver_get_point(solver, x, SIZE));
  check(rmopt_solver_get_report(solver, &report));
  misfit(x, &cost, gradient, digits);

  const double error = optimality_error(x, gradient);
  printf("%s\nroot mean square misfit %.4f, optimality error %.1e\n", report,
         sqrt(2 * cost / (DIGIT_COUNT * PIXEL_COUNT)), error);
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  free(gradient);
  free(x);
  free(digits);
  return reason == RMOPT_CONVERGED && error <= 0.1 ? 0 : 1;
}
