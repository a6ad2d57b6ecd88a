// Hosts that trap floating-point exceptions, or change how numbers are rounded.
#include <cfenv>
#include <cmath>

#include "fixtures/algorithms.hpp"
#include "grid/tasks.hpp"

namespace {

using namespace fixtures;

constexpr int kTraps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;

// Sets traps and a rounding mode until the end of a scope.
class Modes {
 public:
  Modes(int traps, int rounding) {
    std::feclearexcept(FE_ALL_EXCEPT);
    feenableexcept(traps);
    std::fesetround(rounding);
  }
  Modes(const Modes&) = delete;
  Modes& operator=(const Modes&) = delete;
  ~Modes() { std::fesetenv(FE_DFL_ENV); }
};

using Traps = AlgorithmSuite;

TEST_P(Traps, ChangeNothingOnAnyManifoldOrKindOfProblem) {
  for (const ManifoldCase& entry : typical_manifold_cases()) {
    for (std::size_t kind = 0; kind < grid::kKindNames.size(); ++kind) {
      const std::optional<grid::Task> task = grid::make_task(entry, static_cast<grid::Kind>(kind));
      if (!task || !solver_for(task->problem)) continue;
      const auto solve = [&](int traps) {
        const Modes modes(traps, FE_TONEAREST);
        const Solver solver(task->problem, GetParam());
        solver.set("max_iterations", 5).start(task->start).run();
        return solver.point();
      };
      EXPECT_EQ(solve(kTraps), solve(0)) << entry.name << ", " << grid::kKindNames[kind];
    }
  }
}

TEST_P(Traps, LeaveARunToEndAsUsual) {
  RMOPT_SOLVER_OR_SKIP(solver, quadratic_on_sphere());
  const int32_t usual = solver.run();
  const Modes modes(kTraps, FE_TONEAREST);
  EXPECT_EQ(solver.start({}).run(), usual);
}

RMOPT_FOR_EVERY_ALGORITHM(Traps);

TEST(Arithmetic, CallbacksHaveTheHostsModesAndTheHostKeepsTheirChanges) {
  int calls = 0;
  int wrong = 0;
  const Problem problem(Manifold(rmopt_manifold_sphere, 3), [&](const double* x, double* gradient) {
    wrong += fegetexcept() != kTraps || std::fegetround() != (++calls == 1 ? FE_UPWARD : FE_DOWNWARD);
    std::fesetround(FE_DOWNWARD);
    return diagonal_cost({1, 2, 3})(x, gradient);
  });
  const Modes modes(kTraps, FE_UPWARD);
  EXPECT_EQ(Solver(problem, "auto").run(), RMOPT_CONVERGED);
  EXPECT_GT(calls, 2);
  EXPECT_EQ(wrong, 0);
  EXPECT_EQ(fegetexcept(), kTraps);
  EXPECT_EQ(std::fegetround(), FE_DOWNWARD);
}

TEST(Arithmetic, OnlyCallbacksRaiseTheHostsFlags) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 3), [](const double* x, double* gradient) {
    std::feraiseexcept(FE_DIVBYZERO);
    return diagonal_cost({1, 2, 3})(x, gradient);
  });
  const Modes modes(0, FE_TONEAREST);
  Solver(Problem::model(rmopt_model_kohn_sham, 50, 3, 1.0), "auto").run();
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
  Solver(problem, "auto").run();
  EXPECT_EQ(std::fetestexcept(kTraps), FE_DIVBYZERO);
}

TEST(Arithmetic, AModelHasTheSameBitsInEveryRoundingModeOnAnyThreads) {
  const Problem problem = Problem::model(rmopt_model_kohn_sham, 100000, 4, 1.0);
  const auto solve = [&](int rounding, int threads) {
    const Modes modes(kTraps, rounding);
    const Solver solver(problem, "auto");
    solver.set("threads", threads).set("max_iterations", 3).run();
    return solver.point();
  };
  const Vector first = solve(FE_UPWARD, 2);
  EXPECT_TRUE(solve(FE_TONEAREST, 2) == first);
  EXPECT_TRUE(solve(FE_TONEAREST, 1) == first);
}

}  // namespace
