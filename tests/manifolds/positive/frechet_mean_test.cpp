#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace fixtures {
namespace {

Problem mean_of(const Manifold& manifold, const Vector& points, const Vector& weights = {}) {
  return Problem::model(rmopt_model_frechet_mean, manifold, points.data(), manifold.size(),
                        size_of(points) / manifold.size(), weights.empty() ? nullptr : weights.data());
}

void append(Vector& points, const Vector& point) { points.insert(points.end(), point.begin(), point.end()); }

// Sample covariances of order n, from `draws` draws each.
Vector covariances(int n, int draws, int count) {
  Vector points;
  for (int i = 0; i < count; ++i) append(points, (gaussian(n, draws, i) * transposed(gaussian(n, draws, i))).values);
  return points;
}

Matrix function_of(const Matrix& a, double (*f)(double)) {
  const Eigen spectrum = eigen(a);
  Matrix values(a.rows, a.rows);
  for (int64_t i = 0; i < a.rows; ++i) values(i, i) = f(spectrum.values[i]);
  return spectrum.vectors * values * transposed(spectrum.vectors);
}

TEST(FrechetMean, OfTwoSpdMatricesIsTheirGeometricMeanAndExactlySymmetric) {
  const Manifold spd(rmopt_manifold_spd, 2);
  const Problem problem = mean_of(spd, {2, 1, 1, 2, 3, 0, 0, 1});
  for (const char* algorithm : {"auto", "lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"}) {
    const Solver solver(problem, algorithm);
    for (const double tolerance : {1e-14, 1e-7}) {  // From the model's start, and then from another.
      EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << algorithm;
      const Vector mean = solver.point();
      EXPECT_LE(distance(mean, scaled(std::sqrt(3.0 / 14), {5, 1, 1, 3})), tolerance) << algorithm;
      EXPECT_EQ(mean[1], mean[2]);
      solver.start(spd.random_point(1));
    }
  }
}

TEST(FrechetMean, OfFiftySpdMatricesSolvesKarchersEquationInFewEvaluations) {
  const Vector points = covariances(20, 40, 50);
  const Solver solver(mean_of(Manifold(rmopt_manifold_spd, 20), points), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
  EXPECT_LE(solver["evaluations"], 8);
  const Matrix whitening = function_of({20, 20, solver.point()}, [](double value) { return 1 / std::sqrt(value); });
  Matrix sum(20, 20);
  double cost = 0;
  for (auto first = points.begin(); first != points.end(); first += 400) {
    const Matrix log = function_of(whitening * Matrix(20, 20, {first, first + 400}) * whitening, std::log);
    sum = sum + log;
    cost += dot(log.values, log.values) / 100;
  }
  EXPECT_LE(norm(sum.values) / 50, 1e-7);
  EXPECT_NEAR(solver["cost"], cost, 1e-12 * cost);
}

// Diagonal matrices commute, so their mean is geometric entry by entry.
TEST(FrechetMean, OfSpdMatricesOfWildlyDifferentSizesIsGeometric) {
  const Solver solver(mean_of(Manifold(rmopt_manifold_spd, 2), {1e-30, 0, 0, 1e-20, 1e45, 0, 0, 1e41, 1, 0, 0, 1}),
                      "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver.point()[0] / 1e5, 1, 1e-7);
  EXPECT_NEAR(solver.point()[3] / 1e7, 1, 1e-7);
}

TEST(FrechetMean, OfNearlySingularSpdMatricesReachesATightTolerance) {
  const Solver solver(mean_of(Manifold(rmopt_manifold_spd, 10), covariances(10, 10, 30)), "auto");
  EXPECT_EQ(solver.set("tolerance", 1e-12).run(), RMOPT_CONVERGED) << solver.message();
}

TEST(FrechetMean, OnAFlatSpaceIsTheWeightedAverageFromTheStart) {
  const Solver solver(mean_of(Manifold(rmopt_manifold_euclidean, 2, 1), {9, 9, 1, 0, 5, 8}, {0, 1.5e308, 0.5e308}),
                      "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
  EXPECT_EQ(solver["iterations"], 0);
  EXPECT_LE(distance(solver.point(), {2, 2}), 1e-15);
  EXPECT_NEAR(solver["cost"], (0.75 * 5 + 0.25 * 45) / 2, 1e-14);
}

TEST(FrechetMean, HasTheSameBitsOnAnyNumberOfThreadsAndStepsWithNoAllocation) {
  const Problem problem = mean_of(Manifold(rmopt_manifold_spd, 12), covariances(12, 14, 40));
  std::vector<Vector> means;
  for (const int threads : {1, 3}) {
    const Solver solver(problem, "lbfgs");
    solver.set("threads", threads).step();
    const int64_t before = allocation_count();
    int32_t stop_reason = RMOPT_RUNNING;
    const rmopt_status status = rmopt_solver_run(solver, &stop_reason);
    EXPECT_EQ(allocation_count(), before);
    EXPECT_TRUE(status == RMOPT_OK && stop_reason == RMOPT_CONVERGED);
    means.push_back(solver.point());
  }
  EXPECT_EQ(means[0], means[1]);
}

TEST(FrechetMean, RefusesBadInputByName) {
  const Manifold spd(rmopt_manifold_spd, 1);
  rmopt_problem* out = nullptr;
  const auto create = [&](const Vector& points, int64_t size, int64_t count, const Vector& weights) {
    return rmopt_model_frechet_mean(spd, points.data(), size, count, weights.data(), &out);
  };
  EXPECT_EQ(refusal(create({1, -2}, 1, 2, {1, 0}), RMOPT_NOT_ON_MANIFOLD, "points[1]"), "");
  EXPECT_EQ(refusal(create({1, NAN}, 1, 2, {1, 1}), RMOPT_INVALID_ARGUMENT, "points[1]"), "");
  EXPECT_EQ(refusal(create({1, 2}, 1, 2, {1, -1}), RMOPT_INVALID_ARGUMENT, "weights[1] is -1"), "");
  EXPECT_EQ(refusal(create({1, 2}, 1, 2, {1, INFINITY}), RMOPT_INVALID_ARGUMENT, "weights[1]"), "");
  EXPECT_EQ(refusal(create({1, 2}, 1, 2, {0, 0}), RMOPT_INVALID_ARGUMENT, "weights are 0"), "");
  EXPECT_EQ(refusal(create({1, 2}, 2, 1, {1}), RMOPT_INVALID_ARGUMENT, "each point is 2"), "");
  EXPECT_EQ(refusal(create({1, 2}, 1, 0, {1}), RMOPT_INVALID_ARGUMENT, "count"), "");
  EXPECT_EQ(refusal(create({}, 1, 2, {1, 1}), RMOPT_INVALID_ARGUMENT, "points is NULL"), "");
  EXPECT_EQ(out, nullptr);
}

class FrechetMeanOn : public testing::TestWithParam<ManifoldCase> {
 protected:
  void SetUp() override { ok(rmopt_manifold_supports(manifold, "log", &has_log)); }

  const Manifold manifold = GetParam().make();
  const Vector centre = manifold.random_point(1);
  int32_t has_log = 0;
};

// Each pair of points lies on a geodesic through the centre, at distances that their weights balance.
TEST_P(FrechetMeanOn, FindsAPlantedCentreOrIsUnsupported) {
  if (has_log == 0) {
    rmopt_problem* out = nullptr;
    EXPECT_EQ(rmopt_model_frechet_mean(manifold, centre.data(), size_of(centre), 1, nullptr, &out), RMOPT_UNSUPPORTED);
    return;
  }
  Vector points;
  for (const int seed : {2, 3, 4}) {
    for (const double t : {0.3, -0.1}) {
      append(points, manifold.apply(rmopt_manifold_exp, centre, scaled(t, manifold.random_tangent(centre, seed))));
    }
  }
  const Problem problem = mean_of(manifold, points, {1, 3, 2, 6, 1, 3});
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LE(manifold.distance(solver.point(), centre), 1e-6);
  EXPECT_NEAR(solver["cost"], (0.09 + 3 * 0.01) / 8, 1e-12);
  int32_t passed = 0;
  const char* verdict = nullptr;
  ok(rmopt_problem_check_gradient(problem, points.data(), size_of(centre), 1, &passed, nullptr, &verdict));
  EXPECT_EQ(passed, 1) << verdict;
}

TEST_P(FrechetMeanOn, OfOnePointHasNoGradientThere) {
  if (has_log == 0) return;
  const Problem problem = mean_of(manifold, centre);
  double cost = 1;
  Vector gradient(centre.size(), 1);
  ok(rmopt_problem_evaluate(problem, centre.data(), size_of(centre), &cost, gradient.data()));
  EXPECT_LE(cost, 1e-28);
  EXPECT_LE(norm(gradient), 1e-14);
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_EQ(solver["iterations"], 0);
}

INSTANTIATE_TEST_SUITE_P(Every, FrechetMeanOn, testing::ValuesIn(typical_manifold_cases()),
                         [](const auto& test) { return test.param.name; });

}  // namespace
}  // namespace fixtures
