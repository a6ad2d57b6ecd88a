// A run on a hard problem may end as it likes, except as converged at a wrong point.
#include "fixtures/hard_problems.hpp"

#include <cstdlib>

namespace {

using namespace fixtures;

// The default tolerance is 1e-8. A fourth power's Newton step understates the error, and an offset costs digits.
constexpr double kWrong = 1e-4;

// RMOPT_HARD_SEEDS=100 makes a longer search.
int seed_count(int usual) {
  const char* wanted = std::getenv("RMOPT_HARD_SEEDS");
  return wanted != nullptr ? std::stoi(wanted) : usual;
}

using HardProblems = AlgorithmSuite;

TEST_P(HardProblems, NoRunConvergesAtAWrongPoint) {
  for (int seed = 0; seed < seed_count(1); ++seed) {
    for (const HardProblem& hard : hard_problems(seed)) {
      const std::optional<Solver> solver = solver_for(hard.problem);
      if (!solver) continue;
      int32_t reason = RMOPT_RUNNING;
      solver->set("max_evaluations", 1000).set("max_iterations", 500);
      // Conditional gradient refuses a set that is unbounded, once it has seen a gradient.
      if (rmopt_solver_start(*solver, hard.start.data(), size_of(hard.start)) != RMOPT_OK) continue;
      rmopt_solver_run(*solver, &reason);
      if (reason != RMOPT_CONVERGED) continue;
      // The stochastic methods promise only four digits by default.
      double tolerance = 0;
      ok(rmopt_solver_get_real(*solver, "relative_tolerance", &tolerance));
      EXPECT_LT(hard.error(solver->point()), std::max(kWrong, 10 * tolerance))
          << hard.name << ", seed " << seed << ": " << solver->message();
    }
  }
}

RMOPT_FOR_EVERY_ALGORITHM(HardProblems);

TEST(HardSmoothProblems, TheMethodsThatTakeNewtonStepsSolveThem) {
  for (const char* algorithm : {"lbfgs", "trust_region", "conjugate_gradient"}) {
    for (int seed = 0; seed < seed_count(2); ++seed) {
      for (const HardProblem& hard : hard_problems(seed)) {
        if (!hard.is_smooth) continue;
        const Solver solver(hard.problem, algorithm);
        const int32_t reason = solver.set("max_evaluations", 50000).start(hard.start).run();
        EXPECT_TRUE(reason == RMOPT_CONVERGED && hard.error(solver.point()) < kWrong)
            << algorithm << ", " << hard.name << ", seed " << seed << ": error " << hard.error(solver.point())
            << " after " << solver["evaluations"] << " calls; " << solver.message();
      }
    }
  }
}

}  // namespace
