#include <cmath>
#include <iostream>
#include <rmopt/rmopt.hpp>
#include <vector>

int main() {
  // f(x) = x'Ax with A = diag(1, 2, 3), and its ordinary gradient. On the unit sphere the minimum is 1.
  const std::vector<double> a{1, 2, 3};
  rmopt::Problem problem(rmopt::manifolds::sphere(3), [a](rmopt::ConstSpan x, rmopt::Span gradient) {
    double cost = 0;
    for (int i = 0; i < 3; ++i) {
      cost += a[i] * x[i] * x[i];
      if (!gradient.empty()) gradient[i] = 2 * a[i] * x[i];
    }
    return cost;
  });

  rmopt::Solver solver(problem);
  solver.set("tolerance", 1e-8).set("max_iterations", 100);
  const rmopt::StopReason reason = solver.run();
  const std::vector<double> x = solver.point();

  std::cout << to_string(reason) << " at (" << x[0] << ", " << x[1] << ", " << x[2] << ")\n";
  return reason == rmopt::StopReason::kConverged && std::abs(x[0]) > 1 - 1e-12 ? 0 : 1;
}
