#include <rmopt/rmopt.h>
#include <stddef.h>

/* A solve of a few microseconds cannot be timed from Python one at a time. */
rmopt_status solve_repeatedly(rmopt_solver* solver, const double* start, int64_t size, int repeats) {
  rmopt_status status = RMOPT_OK;
  for (int k = 0; k < repeats && status == RMOPT_OK; ++k) {
    status = rmopt_solver_start(solver, start, size);
    if (status == RMOPT_OK) status = rmopt_solver_run(solver, NULL);
  }
  return status;
}
