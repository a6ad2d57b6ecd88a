/* Range-based independent component analysis, with a term of the user's own. A mixture of bounded signals has a wider
 * range than any one of them, so the rotation W that unmixes the whitened signals Z minimises the sum of the ranges of
 * the columns of ZW. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "shared/check.h"

enum { SAMPLES = 1000, SIGNALS = 3 };

static int32_t range_value(const double* y, int64_t size, double* value, void* user) {
  (void)user;
  *value = 0;
  for (const double* column = y; column < y + size; column += SAMPLES) {
    double low = column[0];
    double high = column[0];
    for (int i = 1; i < SAMPLES; ++i) {
      if (column[i] < low) low = column[i];
      if (column[i] > high) high = column[i];
    }
    *value += high - low;
  }
  return RMOPT_CONTINUE;
}

/* The level above which the entries of sign * column add up to `mass`. Each pass rules out those below the last. */
static double level(const double* column, double sign, double mass) {
  double cut = -INFINITY;
  for (;;) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < SAMPLES; ++i) {
      if (sign * column[i] < cut) continue;
      sum += sign * column[i];
      ++count;
    }
    if (count == 0 || (sum - mass) / count <= cut) return cut;
    cut = (sum - mass) / count;
  }
}

/* The prox cuts a mass of `step` from the top and from the bottom. If the cuts cross, the column becomes its mean. */
static int32_t range_prox(const double* y, int64_t size, double step, double* result, void* user) {
  (void)user;
  for (int64_t first = 0; first < size; first += SAMPLES) {
    const double* column = y + first;
    double high = level(column, 1, step);
    double low = -level(column, -1, step);
    if (low > high) {
      double sum = 0;
      for (int i = 0; i < SAMPLES; ++i) sum += column[i];
      low = high = sum / SAMPLES;
    }
    for (int i = 0; i < SAMPLES; ++i) result[first + i] = fmin(fmax(column[i], low), high);
  }
  return RMOPT_CONTINUE;
}

static double dot(const double* a, const double* b) {
  double sum = 0;
  for (int i = 0; i < SAMPLES; ++i) sum += a[i] * b[i];
  return sum;
}

/* A sine, a square wave and a sawtooth. */
static void write_sources(double* sources) {
  for (int i = 0; i < SAMPLES; ++i) {
    sources[i] = sin(0.213 * i);
    sources[i + SAMPLES] = sin(0.077 * i) > 0 ? 1 : -1;
    sources[i + 2 * SAMPLES] = 2 * fmod(0.0537 * i, 1) - 1;
  }
}

/* Mixes the sources, and makes the mixtures orthonormal. */
static void mix_and_whiten(const double* sources, double* z) {
  const double mixing[SIGNALS][SIGNALS] = {{1, 0.6, -0.8}, {0.5, -1, 0.7}, {0.9, 0.4, 1}};
  for (int j = 0; j < SIGNALS; ++j) {
    double* column = z + j * SAMPLES;
    for (int k = 0; k < SIGNALS; ++k) {
      for (int i = 0; i < SAMPLES; ++i) column[i] += mixing[j][k] * sources[i + k * SAMPLES];
    }
    for (const double* earlier = z; earlier < column; earlier += SAMPLES) {
      const double overlap = dot(column, earlier);
      for (int i = 0; i < SAMPLES; ++i) column[i] -= overlap * earlier[i];
    }
    const double length = sqrt(dot(column, column));
    for (int i = 0; i < SAMPLES; ++i) column[i] /= length;
  }
}

/* The correlation of the worst-recovered source with the unit column of `found` that is most like it. */
static double worst_match(const double* sources, const double* found) {
  double worst = 1;
  for (const double* source = sources; source < sources + SAMPLES * SIGNALS; source += SAMPLES) {
    double best = 0;
    for (int j = 0; j < SIGNALS; ++j) best = fmax(best, fabs(dot(source, found + j * SAMPLES)));
    worst = fmin(worst, best / sqrt(dot(source, source)));
  }
  return worst;
}

int main(void) {
  double* sources = new_array(SAMPLES * SIGNALS);
  double* z = new_array(SAMPLES * SIGNALS);
  double* found = new_array(SAMPLES * SIGNALS);
  write_sources(sources);
  mix_and_whiten(sources, z);

  rmopt_manifold* rotations = NULL;
  rmopt_term* range = NULL;
  rmopt_operator* unmix = NULL;
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  int32_t reason = RMOPT_RUNNING;
  check(rmopt_manifold_rotations(SIGNALS, &rotations));
  check(rmopt_term_custom(range_value, range_prox, 0, NULL, &range));
  check(rmopt_operator_left_multiply(z, SAMPLES, SIGNALS, &unmix));
  check(rmopt_problem_create(rotations, &problem));
  check(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, range, unmix));
  check(rmopt_solver_create(problem, "auto", &solver));
  check(rmopt_solver_run(solver, &reason));

  double w[SIGNALS * SIGNALS];
  check(rmopt_solver_get_point(solver, w, SIGNALS * SIGNALS));
  check(rmopt_operator_apply(unmix, w, SIGNALS * SIGNALS, found, SAMPLES * SIGNALS));
  const double match = worst_match(sources, found);
  printf("%s: the worst correlation with a source rose from %.4f to %.4f\n", rmopt_stop_reason_name(reason),
         worst_match(sources, z), match);

  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  rmopt_operator_destroy(unmix);
  rmopt_term_destroy(range);
  rmopt_manifold_destroy(rotations);
  free(found);
  free(z);
  free(sources);
  return reason == RMOPT_CONVERGED && match > 0.999 ? 0 : 1;
}
