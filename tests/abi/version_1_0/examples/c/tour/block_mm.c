#include <math.h>
#include <stdlib.h>

#include "shared/check.h"
#include "tour/tour.h"

/* A sum of three outer products, which a CP decomposition fits exactly. */
void tour_block_mm(void) {
  const int64_t sizes[3] = {30, 20, 10};
  double* tensor = new_array(sizes[0] * sizes[1] * sizes[2]);
  double* entry = tensor;
  for (int k = 0; k < sizes[2]; ++k) {
    for (int j = 0; j < sizes[1]; ++j) {
      for (int i = 0; i < sizes[0]; ++i, ++entry) {
        for (int r = 1; r <= 3; ++r) *entry += cos(0.3 * r * i) * sin(0.5 * r * j + 1) * cos(0.8 * r * k);
      }
    }
  }
  rmopt_problem* problem = NULL;
  rmopt_solver* solver = NULL;
  check(rmopt_model_cp_decomposition(tensor, sizes, 3, 3, NULL, &problem));
  check(rmopt_solver_create(problem, "block_mm", &solver));
  tour_row("CP of a rank-3 tensor", problem, solver, 0, 1e-10);
  rmopt_problem_destroy(problem);
  free(tensor);
}
