/* Completes a 20000 x 20000 matrix of rank 5 from 200 entries of each column, which is 1% of them. The matrix would
 * fill 3.2 GB, so a point holds its factors. An argument gives another size, with as many entries in each column. */
#define _XOPEN_SOURCE 700

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>

#include "shared/check.h"

enum { RANK = 5, PER_COLUMN = 200 };

typedef struct {
  int64_t size;
  int32_t* rows; /* of the known entries, column by column */
  double* values;
  double* left;          /* L, row by row, so that an entry reads one stretch of memory */
  double* left_gradient; /* likewise */
} Samples;

static double uniform(uint64_t* state) {
  *state = *state * 6364136223846793005U + 1442695040888963407U;
  return (double)(*state >> 11) / 9007199254740992.0;
}

/* Entry (i, j) of LR', where x is L and then R. */
static double entry(const double* x, int64_t size, int64_t i, int64_t j) {
  double sum = 0;
  for (int k = 0; k < RANK; ++k) sum += x[i + k * size] * x[j + (RANK + k) * size];
  return sum;
}

/* Half the sum of the squared errors E on the known entries. Its gradient is (E R, E'L). */
static int32_t misfit(const double* x, double* cost, double* gradient, void* user) {
  const Samples* samples = user;
  const int64_t size = samples->size;
  for (int64_t i = 0; i < size; ++i) {
    for (int k = 0; k < RANK; ++k) samples->left[i * RANK + k] = x[i + k * size];
  }
  memset(samples->left_gradient, 0, sizeof(double) * size * RANK);
  *cost = 0;
  for (int64_t j = 0; j < size; ++j) {
    double right[RANK];
    double right_gradient[RANK] = {0};
    double square = 0;
    for (int k = 0; k < RANK; ++k) right[k] = x[j + (RANK + k) * size];
    for (int64_t at = j * PER_COLUMN; at < (j + 1) * PER_COLUMN; ++at) {
      const int64_t row = (int64_t)samples->rows[at] * RANK;
      double error = -samples->values[at];
      for (int k = 0; k < RANK; ++k) error += samples->left[row + k] * right[k];
      for (int k = 0; k < RANK; ++k) right_gradient[k] += error * samples->left[row + k];
      for (int k = 0; k < RANK; ++k) samples->left_gradient[row + k] += error * right[k];
      square += error * error;
    }
    *cost += square / 2;
    for (int k = 0; k < RANK && gradient != NULL; ++k) gradient[j + (RANK + k) * size] = right_gradient[k];
  }
  for (int64_t i = 0; i < size && gradient != NULL; ++i) {
    for (int k = 0; k < RANK; ++k) gradient[i + k * size] = samples->left_gradient[i * RANK + k];
  }
  return RMOPT_CONTINUE;
}

/* Each column shows one entry at random from each of PER_COLUMN bands of rows. */
static Samples draw_samples(const double* truth, int64_t size, uint64_t* state) {
  const int64_t count = size * PER_COLUMN;
  Samples samples = {size, malloc(sizeof(int32_t) * count), new_array(count), new_array(size * RANK),
                     new_array(size * RANK)};
  if (samples.rows == NULL) exit(1);
  for (int64_t at = 0; at < count; ++at) {
    const int64_t first = at % PER_COLUMN * size / PER_COLUMN;
    const int64_t end = (at % PER_COLUMN + 1) * size / PER_COLUMN;
    samples.rows[at] = (int32_t)(first + (int64_t)(uniform(state) * (double)(end - first)));
    samples.values[at] = entry(truth, size, samples.rows[at], at / PER_COLUMN);
  }
  return samples;
}

/* The relative error on 100000 entries that the solver has not seen. */
static double held_out_error(const double* x, const double* truth, const Samples* samples, uint64_t* state) {
  const int64_t size = samples->size;
  double error = 0;
  double total = 0;
  for (int count = 0; count < 100000;) {
    const int64_t i = (int64_t)(uniform(state) * (double)size);
    const int64_t j = (int64_t)(uniform(state) * (double)size);
    int is_known = 0;
    for (int k = 0; k < PER_COLUMN; ++k) is_known |= samples->rows[j * PER_COLUMN + k] == i;
    if (is_known) continue;
    error += pow(entry(x, size, i, j) - entry(truth, size, i, j), 2);
    total += pow(entry(truth, size, i, j), 2);
    ++count;
  }
  return sqrt(error / total);
}

static double peak_megabytes(void) {
  struct rusage usage;
  return getrusage(RUSAGE_SELF, &usage) == 0 ? (double)usage.ru_maxrss * 1024 / 1e6 : INFINITY;
}

int main(int argc, char** argv) {
  char* rest = "";
  const int64_t size = argc > 1 ? strtoll(argv[1], &rest, 10) : 20000;
  if (argc > 2 || *rest != '\0' || size < 400 || size > 100000) {
    fprintf(stderr, "usage: %s [size, from 400 to 100000]\n", argv[0]);
    return 2;
  }
  const int64_t length = 2 * size * RANK;
  uint64_t state = 1;
  double* truth = new_array(length);
  for (int64_t i = 0; i < length; ++i) truth[i] = sqrt(12) * (uniform(&state) - 0.5);
  Samples samples = draw_samples(truth, size, &state);

  rmopt_manifold* manifold = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t stop_reason = RMOPT_RUNNING;
  double evaluations = 0;
  double* x = new_array(length);
  check(rmopt_manifold_fixed_rank_factored(size, size, RANK, &manifold));
  check(rmopt_problem_create(manifold, &problem));
  check(rmopt_problem_set_objective(problem, misfit, &samples));
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_run(solver, &stop_reason));
  check(rmopt_solver_get_point(solver, x, length));
  check(rmopt_solver_get_statistic(solver, "evaluations", &evaluations));

  const double error = held_out_error(x, truth, &samples, &state);
  const double megabytes = peak_megabytes();
  printf("%d x %d, rank %d, %.3g%% known: held-out error %.1e after %.0f evaluations, in %.0f MB\n", (int)size,
         (int)size, RANK, 100.0 * PER_COLUMN / (double)size, error, evaluations, megabytes);

  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_manifold_destroy(manifold);
  free(samples.rows);
  free(samples.values);
  free(samples.left);
  free(samples.left_gradient);
  free(truth);
  free(x);
  return stop_reason == RMOPT_CONVERGED && error < 1e-6 && megabytes < 1000 ? 0 : 1;
}
