// Default starts, several starts, and starts that are stationary but no minimum.
#include <cmath>
#include <numeric>

#include "fixtures/algorithms.hpp"
#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

Cost squared_distance_to(const Vector& target) {
  return [target](const double* x, double* gradient) {
    for (int64_t i = 0; i < size_of(target); ++i) gradient[i] = 2 * (x[i] - target[i]);
    return std::inner_product(gradient, gradient + target.size(), gradient, 0.0) / 4;
  };
}

Vector ramp(int64_t n) {
  Vector diagonal(n);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  return diagonal;
}

using Saddles = AlgorithmSuite;

TEST_P(Saddles, AStationaryStartThatIsNoMinimumIsLeft) {
  if (samples()) GTEST_SKIP();
  for (const int64_t n : {3, 300}) {
    for (const int64_t axis : {n / 2, n - 1}) {
      RMOPT_SOLVER_OR_SKIP(solver, Problem(Manifold(rmopt_manifold_sphere, n), diagonal_cost(ramp(n))));
      Vector start(n);
      start[axis] = 1;
      const int32_t reason = solver.set("max_iterations", 300).start(start).run();
      EXPECT_LT(solver["cost"], reason == RMOPT_CONVERGED ? 1 + 1e-8 : static_cast<double>(axis + 1))
          << solver.message();
    }
  }
}

RMOPT_FOR_EVERY_ALGORITHM(Saddles);

TEST(SaddleBySymmetry, IsLeftWithAHessian) {
  constexpr int64_t kSize = 300;
  const Cost cost = diagonal_cost(ramp(kSize));
  const Problem problem(Manifold(rmopt_manifold_sphere, kSize), cost);
  problem.set_hessian([cost](const double*, const double* v, double* out) { return cost(v, out), RMOPT_CONTINUE; });
  Vector start = gaussian(kSize, 1, 0).values;
  start[0] = start[1] = 0;
  for (const char* algorithm : {"auto", "trust_region"}) {
    const Solver solver(problem, algorithm);
    EXPECT_EQ(solver.start(scaled(1 / norm(start), start)).run(), RMOPT_CONVERGED);
    EXPECT_NEAR(solver["cost"], 1, 1e-12) << algorithm;
  }
}

TEST(LeastEigenvalue, IsThatOfTheClosedFormOnASphere) {
  for (const int64_t n : {3, 500}) {
    const Cost cost = diagonal_cost(ramp(n));
    const Problem problem(Manifold(rmopt_manifold_sphere, n), cost);
    for (const bool has_hessian : {false, true}) {
      if (has_hessian)
        problem.set_hessian([cost](const double*, const double* v, double* out) { return cost(v, out), 0; });
      for (const int64_t axis : {0, 2}) {
        Vector x(n);
        Vector direction(n);
        x[axis] = 1;
        double least = 0;
        ok(rmopt_problem_least_eigenvalue(problem, x.data(), n, 0, &least, direction.data()));
        EXPECT_NEAR(least, axis == 0 ? 2 : -4, has_hessian ? 1e-9 : 1e-4);
        EXPECT_NEAR(std::abs(direction[axis == 0 ? 1 : 0]), 1, 1e-5);
      }
    }
  }
}

TEST(SeveralStarts, ReturnTheBestAndCountThoseThatReachedIt) {
  // A tilted double well on each axis. The least of its four minima has both entries negative.
  const Problem wells(Manifold(rmopt_manifold_euclidean, 2, 1), [](const double* x, double* gradient) {
    double cost = 0;
    for (int i = 0; i < 2; ++i) {
      cost += std::pow(x[i] * x[i] - 1, 2) + 0.2 * x[i];
      gradient[i] = 4 * x[i] * (x[i] * x[i] - 1) + 0.2;
    }
    return cost;
  });
  constexpr int kStarts = 12;
  int at_best = 0;
  for (int seed = 0; seed < kStarts; ++seed) {
    const Solver single(wells, "auto");
    single.set("seed", seed).run();
    at_best += single.point()[0] < 0 && single.point()[1] < 0 ? 1 : 0;
  }
  ASSERT_TRUE(at_best > 0 && at_best < kStarts);
  const Solver several(wells, "auto");
  EXPECT_EQ(several.set("starts", kStarts).run(), RMOPT_CONVERGED);
  EXPECT_TRUE(several.point()[0] < 0 && several.point()[1] < 0);
  EXPECT_EQ(several["starts_at_best"], at_best) << several.message();

  const Solver interrupted(wells, "auto");
  interrupted.set("starts", kStarts);
  for (int limit = 5; interrupted.set("max_iterations", limit).run() == RMOPT_MAX_ITERATIONS; limit += 5) {
    const Vector costs = interrupted.history("cost");
    EXPECT_LE(interrupted["cost"], *std::min_element(costs.begin(), costs.end()) + 1e-14);
  }
  EXPECT_EQ(interrupted.point(), several.point());
}

TEST(TwoComponents, OneStartSaysSoAndTwoTryBoth) {
  const Manifold square(rmopt_manifold_stiefel, 4, 4);
  for (int seed = 0; seed < 6; ++seed) {
    const Solver solver(Problem(square, squared_distance_to(square.random_point(10 + seed))), "auto");
    solver.set("seed", seed).run();
    EXPECT_NE(solver.message().find("two components"), std::string::npos) << solver.message();
    EXPECT_EQ(solver.set("starts", 2).start({}).run(), RMOPT_CONVERGED);
    EXPECT_LT(solver["cost"], 1e-14);
  }
  const Manifold rotations(rmopt_manifold_rotations, 4);
  const Solver solver(Problem(rotations, squared_distance_to(rotations.random_point(1))), "auto");
  solver.run();
  EXPECT_EQ(solver.message().find("component"), std::string::npos) << solver.message();
}

TEST(DefaultStart, OnAConeHasTheSizeOfTheData) {
  const Manifold low_rank(rmopt_manifold_fixed_rank_dense, 30, 30, 2);
  for (const double size : {1e-8, 1e-2}) {
    const Vector target = scaled(size, low_rank.random_point(5));
    const Solver solver(Problem(low_rank, squared_distance_to(target)), "auto");
    solver.start({});
    EXPECT_NEAR(std::log10(norm(solver.point()) / norm(target)), 0, 1);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
    EXPECT_LT(distance(solver.point(), target), 1e-6 * norm(target));
  }
}

TEST(Starts, ThatEachConvergeAtOnceStillMeetTheLimitOnIterations) {
  const Solver solver(Problem(Manifold(rmopt_manifold_sphere, 3), diagonal_cost({1, 1, 1}, 1)), "auto");
  EXPECT_EQ(solver.set("starts", 1000000000).set("max_iterations", 20).run(), RMOPT_MAX_ITERATIONS);
  EXPECT_EQ(solver["iterations"], 20);
}

TEST(Quotients, ACostThatDependsOnTheBasisIsRefused) {
  for (const Manifold& quotient :
       {Manifold(rmopt_manifold_grassmann, 6, 2), Manifold(rmopt_manifold_psd_fixed_rank, 6, 2),
        Manifold(rmopt_manifold_complex_grassmann, 6, 1), Manifold(rmopt_manifold_fixed_rank_factored, 3, 3, 2)}) {
    const Solver solver(Problem(quotient, squared_distance_to(gaussian(12, 1, 1).values)), "auto");
    EXPECT_EQ(refusal(rmopt_solver_run(solver, nullptr), RMOPT_INVALID_ARGUMENT, "depends on the basis"), "");
  }
}

TEST(Auto, TakesTheOptionsOfTheFirstOrderMethodsForTermsAndSets) {
  const auto fit = [] { return Problem(Manifold(rmopt_manifold_euclidean, 2, 1), squared_distance_to({2, -1})); };
  const Solver lasso(with_l1(2, fit()), "auto");
  EXPECT_EQ(lasso.set("max_iterations", 500).set("momentum", 0).run(), RMOPT_CONVERGED);
  EXPECT_LT(distance(lasso.point(), {1, 0}), 1e-7);
  const Solver bounded(within(Set::box({0, 0}, {1, 1}), fit()), "auto");
  EXPECT_EQ(bounded.set("surrogate", "prox_linear").run(), RMOPT_CONVERGED);
  EXPECT_LT(distance(bounded.point(), {1, 0}), 1e-7);
}

}  // namespace
