/* The semidefinite relaxation of max-cut, on the oblique manifold.
 *
 * Each vertex gets a unit vector, a column of Y, and the relaxation maximises the sum over the edges of
 * (1 - y_i.y_j) / 2. Weak duality certifies the answer: for the adjacency matrix A and any z with A - diag(z) positive
 * semidefinite, no feasible point does better than edges / 2 - sum(z) / 4.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"

/* With RANK (RANK + 1) / 2 > VERTICES, the relaxation has a solution of that rank. */
enum { VERTICES = 200, EDGES = 1000, RANK = 21, SIZE = RANK * VERTICES };

typedef struct {
  int64_t from, to;
} Edge;

static double dot(const double* a, const double* b) {
  double sum = 0;
  for (int k = 0; k < RANK; ++k) sum += a[k] * b[k];
  return sum;
}

/* Minus the relaxed cut. */
static int32_t objective(const double* y, double* cost, double* gradient, void* user) {
  const Edge* edges = user;
  *cost = 0;
  for (int e = 0; e < EDGES; ++e) {
    const int64_t i = RANK * edges[e].from;
    const int64_t j = RANK * edges[e].to;
    *cost -= (1 - dot(y + i, y + j)) / 2;
    for (int k = 0; gradient != NULL && k < RANK; ++k) {
      gradient[i + k] += y[j + k] / 2;
      gradient[j + k] += y[i + k] / 2;
    }
  }
  return RMOPT_CONTINUE;
}

/* Gaussian elimination on a symmetric matrix meets only positive pivots exactly if it is positive definite. */
static int is_positive_definite(double* s) {
  for (int k = 0; k < VERTICES; ++k) {
    if (!(s[k + k * VERTICES] > 0)) return 0;
    for (int j = k + 1; j < VERTICES; ++j) {
      const double factor = s[j + k * VERTICES] / s[k + k * VERTICES];
      for (int i = j; i < VERTICES; ++i) s[i + j * VERTICES] -= factor * s[i + k * VERTICES];
    }
  }
  return 1;
}

/* The bound from the multipliers z_i = y_i.(Y A)_i, lowered by `margin`; infinite if they are not dual feasible. */
static double dual_bound(const Edge* edges, const double* y, double margin) {
  double* s = new_array((int64_t)VERTICES * VERTICES);
  double bound = EDGES / 2.0 + VERTICES * margin / 4;
  for (int i = 0; i < VERTICES; ++i) s[i + i * VERTICES] = margin;
  for (int e = 0; e < EDGES; ++e) {
    const int64_t i = edges[e].from;
    const int64_t j = edges[e].to;
    const double share = dot(y + RANK * i, y + RANK * j);
    s[i + j * VERTICES] += 1;
    s[j + i * VERTICES] += 1;
    s[i + i * VERTICES] -= share;
    s[j + j * VERTICES] -= share;
    bound -= share / 2;
  }
  if (!is_positive_definite(s)) bound = INFINITY;
  free(s);
  return bound;
}

/* Goemans and Williamson's rounding: split the vertices by a hyperplane. This tries the coordinate planes. */
static int best_rounded_cut(const Edge* edges, const double* y) {
  int best = 0;
  for (int k = 0; k < RANK; ++k) {
    int cut = 0;
    for (int e = 0; e < EDGES; ++e) cut += (y[RANK * edges[e].from + k] > 0) != (y[RANK * edges[e].to + k] > 0);
    if (cut > best) best = cut;
  }
  return best;
}

int main(void) {
  static Edge edges[EDGES];
  static double y[SIZE];
  uint64_t state = 1;
  for (int e = 0; e < EDGES; ++e) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    edges[e].from = e % VERTICES;
    edges[e].to = (e + 1 + (int64_t)(state >> 33) % (VERTICES - 1)) % VERTICES;
  }

  rmopt_manifold* oblique = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t stop = 0;
  double cost = 0;
  check(rmopt_manifold_oblique(RANK, VERTICES, &oblique));
  check(rmopt_problem_create(oblique, &problem));
  check(rmopt_problem_set_objective(problem, objective, edges));
  check(rmopt_solver_create(problem, "lbfgs", &solver));
  check(rmopt_solver_set_real(solver, "tolerance", 1e-9));
  check(rmopt_solver_run(solver, &stop));
  check(rmopt_solver_get_point(solver, y, SIZE));
  check(rmopt_solver_get_statistic(solver, "cost", &cost));
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(oblique);

  const double bound = dual_bound(edges, y, 1e-8);
  const int cut = best_rounded_cut(edges, y);
  printf("relaxation %.8f, dual bound %.8f, rounded cut %d of %d edges\n", -cost, bound, cut, EDGES);
  return stop == RMOPT_CONVERGED && fabs(bound + cost) < 1e-6 && cut >= 0.878 * bound && cut <= bound ? 0 : 1;
}
