/* Solves one problem after another, and prints each result beside its known answer. */
#include <math.h>
#include <stdio.h>

#include "shared/check.h"
#include "tour/tour.h"

static int misses = 0;

static double statistic(const rmopt_solver* solver, const char* name) {
  double value = 0;
  check(rmopt_solver_get_statistic(solver, name, &value));
  return value;
}

void tour_row(const char* title, const rmopt_problem* problem, rmopt_solver* solver, double answer, double tolerance) {
  rmopt_manifold* manifold = NULL;
  const char* manifold_name = NULL;
  const char* algorithm = NULL;
  int32_t reason = RMOPT_RUNNING;
  check(rmopt_solver_run(solver, &reason));
  check(rmopt_solver_get_algorithm(solver, &algorithm));
  check(rmopt_problem_get_manifold(problem, &manifold));
  check(rmopt_manifold_name(manifold, &manifold_name));

  const double cost = statistic(solver, "cost");
  const int is_right = fabs(cost - answer) <= tolerance * fmax(fabs(answer), 1);
  misses += !is_right;
  printf("%-22s %-22.22s %-21s %16.10g %16.10g %10.0f %8.1f%s\n", title, manifold_name, algorithm, cost, answer,
         statistic(solver, "iterations"), 1000 * statistic(solver, "seconds"), is_right ? "" : "  MISSED");
  rmopt_manifold_destroy(manifold);
  rmopt_solver_destroy(solver);
}

int main(void) {
  printf("rmopt %s, %s kernels\n\n", rmopt_version(), rmopt_kernel_set());
  printf("%-22s %-22s %-21s %16s %16s %10s %8s\n", "problem", "manifold", "algorithm", "cost", "known answer",
         "iterations", "ms");
  tour_smooth();
  tour_bregman();
  tour_smoothing();
  tour_conditional_gradient();
  tour_block_mm();
  tour_mirror();
  return misses == 0 ? 0 : 1;
}
