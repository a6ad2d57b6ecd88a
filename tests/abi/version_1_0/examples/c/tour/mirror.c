#include <math.h>
#include <stdlib.h>

#include "shared/check.h"
#include "tour/tour.h"

enum { COLUMNS = 10, OUTCOMES = 100 };

/* Recovers a hidden orthonormal X from a matrix A and the product B = AX. */
static void procrustes(void) {
  enum { M = 200, N = 100 };
  rmopt_manifold* matrices = NULL;
  rmopt_manifold* stiefel = NULL;
  double* a = new_array((int64_t)M * N);
  double* b = new_array((int64_t)M * COLUMNS);
  double* hidden = new_array((int64_t)N * COLUMNS);
  check(rmopt_manifold_euclidean(M, N, &matrices));
  check(rmopt_manifold_stiefel(N, COLUMNS, &stiefel));
  check(rmopt_manifold_random_point(matrices, 1, (int64_t)M * N, a));
  check(rmopt_manifold_random_point(stiefel, 2, (int64_t)N * COLUMNS, hidden));
  for (int j = 0; j < COLUMNS; ++j) {
    for (int k = 0; k < N; ++k) {
      for (int i = 0; i < M; ++i) b[i + j * M] += a[i + k * M] * hidden[k + j * N];
    }
  }

  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  check(rmopt_model_procrustes(a, b, M, N, COLUMNS, &problem));
  check(rmopt_solver_create(problem, "curvilinear", &solver));
  tour_row("Procrustes", problem, solver, 0, 1e-10);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(stiefel);
  rmopt_manifold_destroy(matrices);
  free(hidden);
  free(b);
  free(a);
}

static double energy(int outcome) { return outcome / 10.0; }

/* The mean energy less the entropy of a distribution, which is least at the Gibbs distribution. */
static int32_t free_energy(const double* x, double* cost, double* gradient, void* user) {
  (void)user;
  *cost = 0;
  for (int i = 0; i < OUTCOMES; ++i) {
    *cost += x[i] * (energy(i) + log(x[i]));
    if (gradient != NULL) gradient[i] = energy(i) + log(x[i]) + 1;
  }
  return RMOPT_CONTINUE;
}

/* Entropy as the mirror map of a simplex is exponentiated gradient. */
static void gibbs(void) {
  rmopt_manifold* simplex = NULL;
  rmopt_reference* entropy = NULL;
  rmopt_mirror_map* map = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  check(rmopt_manifold_simplex(OUTCOMES, &simplex));
  check(rmopt_problem_create(simplex, &problem));
  check(rmopt_problem_set_objective(problem, free_energy, NULL));
  check(rmopt_reference_entropy(&entropy));
  check(rmopt_mirror_map_potential(entropy, &map));
  check(rmopt_problem_set_mirror_map(problem, map));
  check(rmopt_solver_create(problem, "mirror_descent", &solver));

  double partition = 0;
  for (int i = 0; i < OUTCOMES; ++i) partition += exp(-energy(i));
  tour_row("Gibbs distribution", problem, solver, -log(partition), 1e-11);
  rmopt_problem_destroy(problem);
  rmopt_mirror_map_destroy(map);
  rmopt_reference_destroy(entropy);
  rmopt_manifold_destroy(simplex);
}

void tour_mirror(void) {
  procrustes();
  gibbs();
}
