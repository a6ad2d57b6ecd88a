/* Rotation averaging on SO(3)^k: find the cameras' rotations R_i from noisy measurements M of R_i' R_j, by minimising
 * the sum of |R_j - R_i M|^2.
 *
 * The cameras form a ring, for which the minimum is known. Going round it, the measurements multiply to a turn by some
 * angle instead of to the identity, and the best that can be done is to share that angle equally among them.
 */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "shared/check.h"

enum { CAMERAS = 100, SIZE = 9 * CAMERAS };

/* out = a b, or a' b. `out` may be `a` or `b`. */
static void multiply(const double* a, int transposed, const double* b, double* out) {
  double product[9] = {0};
  for (int j = 0; j < 3; ++j) {
    for (int i = 0; i < 3; ++i) {
      for (int k = 0; k < 3; ++k) product[i + 3 * j] += a[transposed ? k + 3 * i : i + 3 * k] * b[k + 3 * j];
    }
  }
  memcpy(out, product, sizeof product);
}

static int32_t objective(const double* r, double* cost, double* gradient, void* user) {
  const double* measured = user;
  *cost = 0;
  for (int from = 0; from < SIZE; from += 9) {
    const int to = (from + 9) % SIZE;
    double predicted[9];
    multiply(r + from, 0, measured + from, predicted);
    for (int k = 0; k < 9; ++k) {
      const double error = r[to + k] - predicted[k];
      *cost += error * error;
      if (gradient == NULL) continue;
      gradient[to + k] += 2 * error;
      for (int j = 0; j < 3; ++j) gradient[from + k % 3 + 3 * j] -= 2 * error * measured[from + j + 3 * (k / 3)];
    }
  }
  return RMOPT_CONTINUE;
}

/* The relative rotations of random cameras, each then turned by about two degrees. */
static void measure(const rmopt_manifold* cameras, double* measured) {
  static double truth[SIZE];
  static double noise[SIZE];
  check(rmopt_manifold_random_point(cameras, 1, SIZE, truth));
  for (int i = 0; i < SIZE; i += 9) multiply(truth + i, 1, truth + (i + 9) % SIZE, measured + i);
  check(rmopt_manifold_random_tangent(cameras, measured, 2, SIZE, noise));
  for (int i = 0; i < SIZE; ++i) noise[i] *= 0.05 * sqrt(CAMERAS);
  check(rmopt_manifold_exp(cameras, measured, noise, SIZE, measured));
}

int main(void) {
  static double measured[SIZE];
  rmopt_manifold* rotations = NULL;
  rmopt_manifold* cameras = NULL;
  check(rmopt_manifold_rotations(3, &rotations));
  check(rmopt_manifold_power(rotations, CAMERAS, &cameras));
  measure(cameras, measured);

  /* The problem has local minima, so start from the measurements chained together. The last one closes the ring. */
  static double chain[SIZE + 9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
  for (int i = 0; i < SIZE; i += 9) multiply(chain + i, 0, measured + i, chain + i + 9);
  const double angle = acos((chain[SIZE] + chain[SIZE + 4] + chain[SIZE + 8] - 1) / 2);
  const double minimum = 8 * CAMERAS * pow(sin(angle / (2 * CAMERAS)), 2);

  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t stop = 0;
  double cost = 0;
  check(rmopt_problem_create(cameras, &problem));
  check(rmopt_problem_set_objective(problem, objective, measured));
  check(rmopt_solver_create(problem, "lbfgs", &solver));
  check(rmopt_solver_set_real(solver, "tolerance", 1e-9));
  check(rmopt_solver_start(solver, chain, SIZE));
  check(rmopt_solver_run(solver, &stop));
  check(rmopt_solver_get_statistic(solver, "cost", &cost));
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(cameras);
  rmopt_manifold_destroy(rotations);

  printf("the ring fails to close by %.4f rad; cost %.12e, known minimum %.12e\n", angle, cost, minimum);
  return stop == RMOPT_CONVERGED && fabs(cost - minimum) < 1e-10 * minimum ? 0 : 1;
}
