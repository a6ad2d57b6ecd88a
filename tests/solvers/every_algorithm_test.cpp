// Costs that have tripped up other solvers, tried on every algorithm with its default options.
#include <cmath>
#include <numeric>

#include "fixtures/algorithms.hpp"

namespace {

using namespace fixtures;

class HardCost : public AlgorithmSuite {
 protected:
  static Problem on_the_line(const Cost& cost) {
    return sampled_problem(Manifold(rmopt_manifold_euclidean, 1, 1), cost);
  }

  // A stochastic method's steps decay, so it may end at a limit, and with fewer digits.
  static void expect_minimum(const Solver& solver, double minimiser) {
    const int32_t reason = solver.run();
    EXPECT_TRUE(reason == RMOPT_CONVERGED || (samples() && reason == RMOPT_MAX_ITERATIONS)) << solver.message();
    EXPECT_NEAR(std::abs(solver.point()[0]), minimiser, samples() ? 1e-2 : 1e-5);
  }

  const Vector start_{0.48, 0.6, 0.64};
};

TEST_P(HardCost, StationarityIsTheGradientNormOnASmoothProblem) {
  RMOPT_SOLVER_OR_SKIP(solver, quadratic_on_sphere());
  solver.set("max_iterations", 2).start(start_).run();
  const Vector x = solver.point();
  const double cost = x[0] * x[0] + 2 * x[1] * x[1] + 3 * x[2] * x[2];
  const Vector gradient{2 * (1 - cost) * x[0], 2 * (2 - cost) * x[1], 2 * (3 - cost) * x[2]};
  EXPECT_NEAR(solver["cost"], cost, 1e-14);
  EXPECT_NEAR(solver["stationarity"], norm(gradient), 1e-13);
  EXPECT_LT(distance(solver.array("gradient"), gradient), 1e-13);
}

TEST_P(HardCost, AnOffsetThatSwampsCostDifferencesDoesNotStopIt) {
  for (const double offset : {1e8, -1.0}) {
    RMOPT_SOLVER_OR_SKIP(solver, quadratic_on_sphere(1, offset));
    EXPECT_EQ(solver.set("tolerance", 1e-10).start(start_).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(std::hypot(solver.point()[1], solver.point()[2]), 1e-10);
  }
}

TEST_P(HardCost, TheUnitOfTheCostChangesNeitherTheAnswerNorTheWork) {
  RMOPT_SOLVER_OR_SKIP(plain, quadratic_on_sphere());
  expect_minimum(plain.start(start_), 1);
  for (const double factor : {1e-200, 1e-30, 1e-15, 1e-6, 1e6, 1e15, 1e30, 1e200}) {
    SCOPED_TRACE(factor);
    const Solver solver(quadratic_on_sphere(factor), GetParam());
    expect_minimum(solver.start(start_), 1);
    EXPECT_NEAR(solver["iterations"], plain["iterations"], 2 + 0.25 * plain["iterations"]);
    EXPECT_NEAR(solver["cost"] / factor, 1, 1e-6);
  }
}

TEST_P(HardCost, ToleranceZeroEndsByItselfAtTheMinimum) {
  if (samples()) GTEST_SKIP();
  Vector diagonal(100);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  RMOPT_SOLVER_OR_SKIP(solver, Problem(Manifold(rmopt_manifold_sphere, 100), diagonal_cost(diagonal)));
  const int32_t reason = solver.set("tolerance", 0.0).set("max_iterations", 10000).run();
  EXPECT_TRUE(reason == RMOPT_STALLED || (reason == RMOPT_CONVERGED && solver["stationarity"] == 0))
      << solver.message();
  EXPECT_EQ(solver.message().find("wrong"), std::string::npos) << solver.message();
  EXPECT_NEAR(solver["cost"], 1, 1e-13);
  EXPECT_NEAR(norm(solver.point()), 1, 1e-14);
}

TEST_P(HardCost, AConstantCostOrAStartAtTheMinimumConvergesAtOnce) {
  const Problem constant =
      sampled_problem(Manifold(rmopt_manifold_sphere, 3), [](const double*, double*) { return 7; });
  for (const Problem& problem : {constant, quadratic_on_sphere()}) {
    RMOPT_SOLVER_OR_SKIP(solver, problem);
    EXPECT_EQ(solver.start({1, 0, 0}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver["iterations"], 0);
  }
}

TEST_P(HardCost, ACostThatIsConstantOnlyOnTheManifoldConvergesAtOnce) {
  RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_stiefel, 5, 2), diagonal_cost(Vector(5, 1), 2)));
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_EQ(solver["iterations"], 0);
}

TEST_P(HardCost, AManifoldOfDimensionZeroConvergesAtOnce) {
  for (const auto& [manifold, n] :
       {std::pair{Manifold(rmopt_manifold_sphere, 1), 1}, std::pair{Manifold(rmopt_manifold_grassmann, 3, 3), 3}}) {
    RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(manifold, diagonal_cost(Vector(n, 3), n)));
    EXPECT_EQ(solver.set("tolerance", 0.0).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver["iterations"], 0);
  }
}

TEST_P(HardCost, EqualSuccessiveGradientsDoNotBreakIt) {
  RMOPT_SOLVER_OR_SKIP(solver, on_the_line([](const double* x, double* gradient) {
                         *gradient = std::clamp(*x, -1.0, 1.0);
                         return std::abs(*x) <= 1 ? *x * *x / 2 : std::abs(*x) - 0.5;
                       }));
  expect_minimum(solver.start({100}), 0);
}

TEST_P(HardCost, ItBacksAwayFromWhereTheCostIsUndefined) {
  for (const int32_t code : {RMOPT_CONTINUE, RMOPT_UNDEFINED}) {
    const auto objective = [code](const double* x, double* cost, double* gradient) -> int32_t {
      if (*x <= 0) return code;
      *cost = *x - std::log(*x);
      if (gradient != nullptr) *gradient = 1 - 1 / *x;
      return RMOPT_CONTINUE;
    };
    RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_euclidean, 1, 1), objective));
    expect_minimum(solver.start({10}), 1);
    const Vector found = solver.point();
    const double outside = -1;
    EXPECT_EQ(refusal(rmopt_solver_start(solver, &outside, 1), RMOPT_NUMERICAL_FAILURE, "at the start"), "");
    EXPECT_EQ(solver.point(), found);
  }
}

TEST_P(HardCost, AHugeFirstGradientDoesNotMakeALaterOneLookSmall) {
  if (samples()) GTEST_SKIP();
  RMOPT_SOLVER_OR_SKIP(solver, on_the_line([](const double* x, double* gradient) {
                         *gradient = std::sinh(*x - 1);
                         return std::cosh(*x - 1);
                       }));
  for (const double start : {50.0, 600.0}) expect_minimum(solver.start({start}), 1);
}

TEST_P(HardCost, AFlatDirectionBesideAStiffOneIsNotOverlooked) {
  RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_euclidean, 2, 1), diagonal_cost({1, 1e10})));
  const int32_t reason = solver.set("max_iterations", 1000).start({1, 1e-9}).run();
  EXPECT_TRUE(reason != RMOPT_CONVERGED || std::abs(solver.point()[0]) < 1e-3) << solver.point()[0];
}

TEST_P(HardCost, NorIsItOverlookedUnderATermOrOnAFaceOfASet) {
  const Vector lower{-2, -2, 0.5};
  const Vector upper{2, 2, 2};
  const Handle<rmopt_constraint> box(rmopt_constraint_destroy, rmopt_constraint_box, lower.data(), upper.data(), 3);
  const Handle<rmopt_term> l1(rmopt_term_destroy, rmopt_term_l1, 0.1);
  for (const bool has_term : {false, true}) {
    const Problem problem = sampled_problem(Manifold(rmopt_manifold_euclidean, 3, 1), diagonal_cost({1, 1e10, 1}));
    ok(has_term ? rmopt_problem_add_term(problem, 0, l1, nullptr) : rmopt_problem_set_constraint(problem, 0, box));
    if (const std::optional<Solver> solver = solver_for(problem)) {
      const int32_t reason = solver->set("max_iterations", 1000).start({1, 1e-9, 0.5}).run();
      EXPECT_TRUE(reason != RMOPT_CONVERGED || std::abs(solver->point()[0]) < 1e-3) << solver->point()[0];
    }
  }
}

TEST_P(HardCost, AHugeEntryDoesNotHideTheErrorInASmallOne) {
  // The fit of a exp(-kt) to exact data with k = 0.3.
  for (const double a : {2e4, 2e8, 2e10, 2e13}) {
    const Cost decay = [a](const double* x, double* gradient) {
      double cost = gradient[0] = gradient[1] = 0;
      for (int t = 0; t < 10; ++t) {
        const double curve = std::exp(-x[1] * t);
        const double residual = x[0] * curve - a * std::exp(-0.3 * t);
        cost += residual * residual / 2;
        gradient[0] += residual * curve;
        gradient[1] -= residual * x[0] * t * curve;
      }
      return cost;
    };
    RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_euclidean, 2, 1), decay));
    if (solver.set("max_iterations", 1000).start({a / 2, 0.1}).run() != RMOPT_CONVERGED) continue;
    EXPECT_NEAR(solver.point()[0] / a, 1, 1e-3) << a;
    EXPECT_NEAR(solver.point()[1], 0.3, 1e-3) << a;
  }
}

TEST_P(HardCost, ATinySolutionIsNotMistakenForAStartAtTheOrigin) {
  const Cost nanometres = [](const double* x, double* gradient) { return std::pow(*gradient = *x - 3e-9, 2) / 2; };
  RMOPT_SOLVER_OR_SKIP(solver, on_the_line(nanometres));
  const int32_t reason = solver.start({0}).run();
  EXPECT_TRUE(reason == RMOPT_CONVERGED || samples()) << solver.message();
  EXPECT_NEAR(solver.point()[0], 3e-9, reason == RMOPT_CONVERGED ? 1e-13 : 1e-9);
}

TEST_P(HardCost, ACostWithNoLowerBoundNeverConverges) {
  const Cost linear = [](const double* x, double* gradient) { return (*gradient = 1) * *x; };
  const Cost concave = diagonal_cost({-1});
  const Cost exponential = [](const double* x, double* gradient) { return *gradient = -std::exp(*x); };
  for (const Cost& cost : {linear, concave, exponential}) {
    RMOPT_SOLVER_OR_SKIP(solver, on_the_line(cost));
    const int32_t reason = solver.start({1}).run();
    EXPECT_TRUE(reason == RMOPT_UNBOUNDED || reason == RMOPT_MAX_ITERATIONS) << solver.message();
    EXPECT_TRUE(std::isfinite(solver.point()[0]));
  }
}

TEST_P(HardCost, AGradientThatIsWrongOrNeverWrittenGetsTheBlame) {
  for (const double factor : {-1.0, 0.0}) {
    const Cost wrong = [factor, right = diagonal_cost({1, 2, 3})](const double* x, double* gradient) {
      const double cost = right(x, gradient);
      for (int i = 0; i < 3; ++i) gradient[i] *= factor;
      return cost;
    };
    RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_sphere, 3), wrong));
    EXPECT_EQ(solver.start(start_).run(), RMOPT_STALLED) << solver.message();
    EXPECT_NE(solver.message().find("gradient is wrong"), std::string::npos) << solver.message();
  }
}

TEST_P(HardCost, AVeryTallMatrixNeedsNoSquareOne) {
  Vector diagonal(200000, 10);
  std::iota(diagonal.begin(), diagonal.begin() + 3, 1);
  RMOPT_SOLVER_OR_SKIP(solver, Problem(Manifold(rmopt_manifold_stiefel, 200000, 3), diagonal_cost(diagonal, 3)));
  // With its default of 666 blocks two given rows seldom meet, and it needs thousands of steps here.
  if (GetParam() == "stochastic_curvilinear") solver.set("blocks", 2);
  solver.set("tolerance", 1e-4).set("max_iterations", 200).set("threads", 1).run();
  EXPECT_NEAR(solver["cost"], 6, 1e-7);
}

RMOPT_FOR_EVERY_ALGORITHM(HardCost);

}  // namespace
