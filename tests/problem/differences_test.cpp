// Objectives that give no gradient, or only single precision.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

Problem cost_only(const Manifold& manifold, const std::function<double(const double*)>& cost) {
  Problem problem(manifold);
  problem.set_objective([cost](const double* x, double* value, const double* gradient) {
    EXPECT_EQ(gradient, nullptr);
    *value = cost(x);
    return RMOPT_CONTINUE;
  });
  ok(rmopt_problem_set_differences(problem, 1));
  return problem;
}

// The best shift of a Gaussian is 0.6 widths past the offset, and a plateau lies a few widths to each side.
Solver peak_fit(double offset, double width) {
  const auto misfit = [=](const double* x) {
    double sum = 0;
    for (int k = -20; k <= 20; ++k) {
      sum +=
          std::pow(std::exp(-std::pow(0.2 * k - (*x - offset) / width, 2)) - std::exp(-std::pow(0.2 * k - 0.6, 2)), 2);
    }
    return sum;
  };
  const Solver solver(cost_only(Manifold(rmopt_manifold_euclidean, 1, 1), misfit), "auto");
  return solver.start({offset});
}

TEST(Differences, FindAPeakOfAnyWidthAtAnyOffset) {
  for (const auto& sizes : {Vector{0, 1}, {0, 1e-9}, {2e-9, 1e-9}, {1.7e9, 5}, {1e6, 1}, {1e12, 1e12}}) {
    const Solver solver = peak_fit(sizes[0], sizes[1]);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << sizes[0] << ", " << sizes[1] << ": " << solver.message();
    EXPECT_NEAR((solver.point()[0] - sizes[0]) / sizes[1], 0.6, 1e-5) << sizes[0] << ", " << sizes[1];
  }
}

// Differences of the gradient do not resolve such a peak, so the stopping test may be unable to confirm it.
TEST(Differences, StayOffThePlateauBesideAPeakInTheLastHalfOfTheDigits) {
  for (const double width : {1e-2, 3e-3, 1e-3}) {
    const Solver solver = peak_fit(1e6, width);
    solver.run();
    EXPECT_NEAR((solver.point()[0] - 1e6) / width, 0.6, 1e-5) << width << ": " << solver.message();
  }
}

TEST(Differences, StayOnTheManifold) {
  const Manifold stiefel(rmopt_manifold_stiefel, 6, 2);
  double farthest = 0;
  const Solver solver(cost_only(stiefel,
                                [&, trace = diagonal_cost({1, 2, 3, 4, 5, 6}, 2)](const double* x) {
                                  farthest = std::max(farthest, orthonormality_error({6, 2, Vector(x, x + 12)}));
                                  return trace(x, Vector(12).data());
                                }),
                      "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver["cost"], 3, 1e-12);
  EXPECT_LT(farthest, 1e-14);
}

TEST(Differences, StayInsideABox) {
  const Problem problem = cost_only(Manifold(rmopt_manifold_euclidean, 3, 1), [](const double* x) {
    EXPECT_TRUE(x[0] >= 0 && x[1] <= 1e-7 && x[1] >= 0 && x[2] == 2);
    return x[0] * std::sqrt(x[0]) + x[0] + std::pow(x[1] - 1, 2) + x[2];
  });
  const Solver solver(within(Set::box({0, 0, 2}, {INFINITY, 1e-7, 2}), problem), "auto");
  EXPECT_EQ(solver.start({1, 0, 2}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {0, 1e-7, 2}), 1e-12);
}

TEST(Differences, EveryCallIsCountedAndCanBeLimited) {
  int calls = 0;
  const Solver solver(
      cost_only(Manifold(rmopt_manifold_sphere, 10), [&](const double* x) { return ++calls, x[0] + x[1] * x[2]; }),
      "auto");
  EXPECT_EQ(solver.set("max_objective_calls", 100).run(), RMOPT_MAX_EVALUATIONS);
  EXPECT_NE(solver.message().find("max_objective_calls"), std::string::npos) << solver.message();
  EXPECT_EQ(calls, 100);
  EXPECT_EQ(solver.set("max_objective_calls", 1000000).run(), RMOPT_CONVERGED);
  EXPECT_EQ(solver["objective_calls"], calls);
  EXPECT_LT(10 * solver["evaluations"], calls);
}

// Least squares with a large residual, summed in floats.
float single_fit(const Matrix& a, const Vector& b, const double* x, double* gradient) {
  float cost = 0;
  std::vector<float> sums(a.cols);
  for (int64_t i = 0; i < a.rows; ++i) {
    auto residual = static_cast<float>(-b[i]);
    for (int64_t j = 0; j < a.cols; ++j) residual += static_cast<float>(a(i, j)) * static_cast<float>(x[j]);
    cost += residual * residual;
    for (int64_t j = 0; j < a.cols; ++j) sums[j] += 2 * residual * static_cast<float>(a(i, j));
  }
  if (gradient != nullptr) std::copy(sums.begin(), sums.end(), gradient);
  return cost;
}

TEST(SinglePrecision, IsNoticedAndConvergesAsFarAsItAllows) {
  for (int seed = 0; seed < 10; ++seed) {
    const Matrix a = gaussian(100, 4, seed);
    const Matrix b = a * Matrix(4, 1, {3, -2, 5, 1}) + 10 * gaussian(100, 1, 100 + seed);
    const Vector answer = solved(transposed(a) * a, transposed(a) * b).values;
    const Manifold space(rmopt_manifold_euclidean, 4, 1);
    const Problem with_gradient(
        space, [&](const double* x, double* gradient) { return single_fit(a, b.values, x, gradient); });
    const Problem without = cost_only(space, [&](const double* x) { return single_fit(a, b.values, x, nullptr); });
    for (const bool has_gradient : {true, false}) {
      const Solver solver(has_gradient ? with_gradient : without, "auto");
      EXPECT_EQ(solver.set("seed", seed).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(solver.point(), answer), (has_gradient ? 1e-5 : 2e-3) * norm(answer)) << solver.message();
      EXPECT_NE(solver.message().find("float32"), std::string::npos) << solver.message();
    }
    int32_t passed = 0;
    const char* verdict = nullptr;
    ok(rmopt_problem_check_gradient(with_gradient, nullptr, 0, seed, &passed, nullptr, &verdict));
    EXPECT_EQ(passed, 1) << verdict;
  }
}

}  // namespace
