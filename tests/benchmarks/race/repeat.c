#include <rmopt/rmopt.h>
#include <stddef.h>

/* A solve of a few microseconds cannot be timed from Python one at a time. Each makes its own solver, and the caller
 * destroys the last. */
rmopt_status solve_repeatedly(const rmopt_problem* problem, const char* algorithm, double tolerance,
                              const double* start, int64_t size, int repeats, rmopt_solver** solver) {
  rmopt_status status = RMOPT_OK;
  for (int k = 0; k < repeats && status == RMOPT_OK; ++k) {
    if (k > 0) rmopt_solver_destroy(*solver);
    status = rmopt_solver_create(problem, algorithm, solver);
    if (status == RMOPT_OK) status = rmopt_solver_set_real(*solver, "tolerance", tolerance);
    if (status == RMOPT_OK) status = rmopt_solver_start(*solver, start, size);
    if (status == RMOPT_OK) status = rmopt_solver_run(*solver, NULL);
  }
  return status;
}
