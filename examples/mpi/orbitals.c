/* The lowest states of a particle on a grid, min tr X'(L + V)X over orthonormal X, with the rows of X shared unevenly
 * between the ranks. Rank 0 then solves the whole problem alone, and compares. Run it with: mpirun -n 2 */
#include <math.h>
#include <rmopt/mpi.h>
#include <stdio.h>

enum { kRows = 2000, kCols = 8 };

typedef struct {
  MPI_Comm ranks;
  int above, below; /* The ranks with the neighbouring rows. */
  int64_t first, rows;
  double reductions, bytes;
} Part;

static void check(rmopt_status status) {
  if (status == RMOPT_OK) return;
  fprintf(stderr, "%s\n", rmopt_last_error());
  MPI_Abort(MPI_COMM_WORLD, 1);
}

/* Sends one of this rank's rows to a neighbour, and gets the opposite neighbour's. */
static void shift(const Part* part, const double* row, int to, double* received, int from) {
  double sent[kCols];
  for (int j = 0; j < kCols; ++j) sent[j] = row[j * part->rows];
  MPI_Sendrecv(sent, kCols, MPI_DOUBLE, to, 0, received, kCols, MPI_DOUBLE, from, 0, part->ranks, MPI_STATUS_IGNORE);
}

/* This rank's share of the cost, and its rows of the gradient. */
static int32_t energy(const double* x, double* cost, double* gradient, void* user) {
  const Part* part = user;
  const int64_t n = part->rows;
  double before[kCols] = {0}, after[kCols] = {0};
  shift(part, x, part->above, after, part->below);
  shift(part, x + n - 1, part->below, before, part->above);
  *cost = 0;
  for (int j = 0; j < kCols; ++j) {
    const double* column = x + j * n;
    for (int64_t i = 0; i < n; ++i) {
      const double potential = 4 * fabs(sin(0.01 * (double)(part->first + i))) + 1e-4 * (double)(part->first + i);
      const double neighbours = (i > 0 ? column[i - 1] : before[j]) + (i < n - 1 ? column[i + 1] : after[j]);
      const double product = (2 + potential) * column[i] - neighbours;
      *cost += column[i] * product;
      if (gradient) gradient[i + j * n] = 2 * product;
    }
  }
  return RMOPT_CONTINUE;
}

/* rmopt_mpi_allreduce would do by itself; this also counts the traffic. */
static int32_t counted_allreduce(double* values, int64_t count, void* user) {
  Part* part = user;
  part->reductions += 1;
  part->bytes += 8 * (double)count;
  return rmopt_mpi_allreduce(values, count, &part->ranks);
}

static double minimum(const rmopt_manifold* manifold, Part* part, const char* algorithm, double* iterations) {
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  double cost = 0;
  check(rmopt_problem_create(manifold, &problem));
  check(rmopt_problem_set_objective(problem, energy, part));
  check(rmopt_solver_create(problem, algorithm, &solver));
  check(rmopt_solver_run(solver, NULL));
  check(rmopt_solver_get_statistic(solver, "cost", &cost));
  check(rmopt_solver_get_statistic(solver, "iterations", iterations));
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  return cost;
}

int main(int argc, char** argv) {
  int rank = 0, size = 1, provided = 0, is_right = 1;
  double iterations = 0;
  rmopt_manifold* manifold = NULL;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  const char* algorithm = argc > 1 ? argv[1] : "lbfgs";

  Part part = {MPI_COMM_WORLD, rank > 0 ? rank - 1 : MPI_PROC_NULL, rank < size - 1 ? rank + 1 : MPI_PROC_NULL};
  part.first = kRows * rank * (rank + 1) / (size * (size + 1));
  part.rows = kRows * (rank + 1) * (rank + 2) / (size * (size + 1)) - part.first;
  check(rmopt_manifold_distributed_stiefel(kRows, kCols, part.first, part.rows, counted_allreduce, &part, &manifold));
  const double cost = minimum(manifold, &part, algorithm, &iterations);
  rmopt_manifold_destroy(manifold);

  if (rank == 0) {
    printf("%s on %d ranks: %.13f after %.0f iterations, each with %.1f reductions of %.0f bytes in all\n", algorithm,
           size, cost, iterations, part.reductions / iterations, part.bytes / iterations);
    Part whole = {MPI_COMM_SELF, MPI_PROC_NULL, MPI_PROC_NULL, 0, kRows};
    check(rmopt_manifold_stiefel(kRows, kCols, &manifold));
    const double serial = minimum(manifold, &whole, algorithm, &iterations);
    rmopt_manifold_destroy(manifold);
    printf("serial minimum: %.13f\n", serial);
    is_right = fabs(cost - serial) < 1e-10;
  }
  MPI_Finalize();
  return is_right ? 0 : 1;
}
