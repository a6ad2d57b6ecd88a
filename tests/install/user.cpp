// A C++ program outside the project, which solves Kohn–Sham to its known minimum.
#include <rmopt/rmopt.h>

#include <cmath>

int main() {
  rmopt_problem* problem = nullptr;
  rmopt_solver* solver = nullptr;
  double cost = 0;
  rmopt_model_kohn_sham(500, 10, 10, &problem);
  rmopt_solver_create(problem, "auto", &solver);
  rmopt_solver_run(solver, nullptr);
  rmopt_solver_get_statistic(solver, "cost", &cost);
  rmopt_solver_destroy(solver);
  rmopt_problem_destroy(problem);
  return std::abs(cost - 284.2937734667) < 1e-8 ? 0 : 1;
}
