/* The simpler case: the data are split over the ranks, and every rank holds the whole point. The objective sums its
 * cost and gradient over the ranks, and the library need not know. It finds the mean direction of unit vectors. */
#include <math.h>
#include <rmopt/mpi.h>
#include <stdio.h>

enum { kSamples = 1000 };

/* The samples lie on a circle around the third axis. Each rank takes every size-th of them. */
static int32_t objective(const double* x, double* cost, double* gradient, void* user) {
  int rank = 0, size = 1;
  double sums[4] = {0}; /* The cost, then the gradient. */
  MPI_Comm_rank(*(MPI_Comm*)user, &rank);
  MPI_Comm_size(*(MPI_Comm*)user, &size);
  for (int k = rank; k < kSamples; k += size) {
    const double angle = 2 * acos(-1.0) * k / kSamples;
    const double sample[3] = {0.6 * cos(angle), 0.6 * sin(angle), 0.8};
    for (int i = 0; i < 3; ++i) {
      sums[0] += (x[i] - sample[i]) * (x[i] - sample[i]);
      sums[1 + i] += 2 * (x[i] - sample[i]);
    }
  }
  const int32_t code = rmopt_mpi_allreduce(sums, 4, user);
  *cost = sums[0];
  for (int i = 0; gradient && i < 3; ++i) gradient[i] = sums[1 + i];
  return code;
}

int main(int argc, char** argv) {
  double x[3] = {0};
  rmopt_manifold* sphere = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  MPI_Init(&argc, &argv);
  MPI_Comm ranks = MPI_COMM_WORLD;
  if (rmopt_manifold_sphere(3, &sphere) || rmopt_problem_create(sphere, &problem) ||
      rmopt_problem_set_objective(problem, objective, &ranks) || rmopt_solver_create(problem, "auto", &solver) ||
      rmopt_solver_run(solver, NULL) || rmopt_solver_get_point(solver, x, 3)) {
    fprintf(stderr, "%s\n", rmopt_last_error());
    MPI_Abort(ranks, 1);
  }
  printf("mean direction (%.6f, %.6f, %.6f)\n", x[0], x[1], x[2]);
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(sphere);
  MPI_Finalize();
  return fabs(x[2] - 1) < 1e-12 ? 0 : 1;
}
