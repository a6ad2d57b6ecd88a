// The unit vector that trades its alignment with c against its l1 norm, with a progress callback and both kinds of
// exception. The answer is known: shrink the entries of c by the weight, and normalise.
#include <cmath>
#include <iostream>
#include <rmopt/rmopt.hpp>
#include <stdexcept>
#include <vector>

struct Cancelled : std::runtime_error {
  using runtime_error::runtime_error;
};

int main() {
  const std::vector<double> c{4, -0.5, -5, 0.25};
  const std::vector<double> answer{0.6, 0, -0.8, 0};
  rmopt::Problem problem(rmopt::manifolds::sphere(4), [&c](rmopt::ConstSpan x, rmopt::Span gradient) {
    double cost = 0;
    for (int i = 0; i < 4; ++i) {
      cost -= c[i] * x[i];
      if (!gradient.empty()) gradient[i] = -c[i];
    }
    return cost;
  });
  problem.add_term(rmopt::terms::l1(1));

  bool was_refused = false;
  try {
    rmopt::Solver(problem, "lbfgs").run();
  } catch (const rmopt::Error& error) {
    std::cout << error.what() << '\n';  // It names the algorithms that take a term.
    was_refused = error.status() == rmopt::Status::kUnsupported;
  }

  bool was_cancelled = false;
  rmopt::Solver solver(problem);
  solver.start({0.5, 0.5, -0.5, 0.5}).set_progress([](const rmopt::Solver& running) {
    if (running.statistic("iterations") == 1) throw Cancelled("cancelled");
  });
  try {
    solver.run();
  } catch (const Cancelled& reason) {
    std::cout << reason.what() << " at the cost " << solver.statistic("cost") << '\n';
    was_cancelled = true;
  }
  const rmopt::StopReason reason = solver.set_progress(nullptr).run();

  std::cout << solver.algorithm() << ": " << solver.message() << '\n';
  const double error = problem.manifold().distance(solver.point(), answer);
  return was_refused && was_cancelled && reason == rmopt::StopReason::kConverged && error < 1e-6 ? 0 : 1;
}
