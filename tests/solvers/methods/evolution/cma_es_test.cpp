#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

// Its callback never writes a gradient.
Solver evolution(const Manifold& manifold, const std::function<double(const Vector& x)>& cost) {
  const Problem problem(manifold);
  problem.set_objective([cost, size = manifold.size()](const double* x, double* value, double*) {
    *value = cost(Vector(x, x + size));
    return RMOPT_CONTINUE;
  });
  return {problem, "cma_es"};
}

Manifold space(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

double l1_distance(const Vector& x, const Vector& y) {
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) sum += std::abs(x[i] - y[i]);
  return sum;
}

// The opposite point is a local minimum.
TEST(CmaEs, FindsAKinkOnASphereFromAnyStart) {
  for (const int n : {2, 3, 5, 10}) {
    Vector target(n);
    target[1] = 1;
    const Solver solver =
        evolution(Manifold(rmopt_manifold_sphere, n), [&](const Vector& x) { return l1_distance(x, target); });
    for (int seed = 0; seed < 20; ++seed) {
      EXPECT_EQ(solver.set("seed", seed).start({}).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(solver.point(), target), 1e-8) << n << " " << seed;
    }
    EXPECT_EQ(solver.start(target).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver.point(), target);
  }
}

TEST(CmaEs, FindsAKinkOnEveryManifold) {
  for (const ManifoldCase& entry : typical_manifold_cases()) {
    const Manifold manifold = entry.make();
    const Vector start = manifold.random_point(1);
    const PlantedCost planted = planted_cost(entry, walk_from(manifold, start, 0.5));
    const Solver solver =
        evolution(manifold, [&](const Vector& x) { return std::sqrt(std::abs(planted(x.data(), nullptr, nullptr))); });
    EXPECT_EQ(solver.start(start).run(), RMOPT_CONVERGED) << entry.name << ": " << solver.message();
    EXPECT_LT(solver["cost"], 1e-7) << entry.name;
  }
}

// With no covariance it would take millions of samples.
TEST(CmaEs, LearnsARotatedValleyOfConditionAMillion) {
  const Matrix a = gaussian(10, 10, 1);
  const Matrix rotation = eigen(a + transposed(a)).vectors;
  const Solver solver = evolution(space(10), [&](const Vector& x) {
    const Vector y = (rotation * Matrix(10, 1, x)).values;
    double sum = 0;
    for (int i = 0; i < 10; ++i) sum += std::pow(1e6, i / 9.0) * (y[i] - 1) * (y[i] - 1);
    return sum;
  });
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance((rotation * Matrix(10, 1, solver.point())).values, Vector(10, 1)), 1e-7);
  EXPECT_LT(solver["evaluations"], 15000);
}

TEST(CmaEs, DoesNotTakeACollapseOnASharpRidgeForAMinimum) {
  const Solver solver =
      evolution(space(10), [](const Vector& x) { return x[0] * x[0] + 100 * norm(Vector(x.begin() + 1, x.end())); });
  int converged = 0;
  for (int seed = 0; seed < 30; ++seed) {
    if (solver.set("seed", seed).start({}).run() != RMOPT_CONVERGED) continue;
    ++converged;
    EXPECT_LT(solver["cost"], 1e-6) << seed;
  }
  EXPECT_GT(converged, 20);
}

TEST(CmaEs, CopesWithStepsAndWithAMinimumAtTheEdgeOfTheDomain) {
  const Solver steps =
      evolution(space(4), [](const Vector& x) { return std::floor(10 * l1_distance(x, Vector(4, 1))); });
  EXPECT_EQ(steps.run(), RMOPT_CONVERGED) << steps.message();
  EXPECT_EQ(steps["cost"], 0);
  const Solver edge = evolution(
      space(4), [](const Vector& x) { return *std::min_element(x.begin(), x.end()) < 0 ? NAN : dot(x, Vector(4, 1)); });
  EXPECT_EQ(edge.start(Vector(4, 1)).run(), RMOPT_CONVERGED) << edge.message();
  EXPECT_LT(edge["cost"], 1e-9);
}

TEST(CmaEs, AnOffsetLimitsItToWhatTheCostsCanTell) {
  const Solver solver = evolution(space(3), [](const Vector& x) { return 1e8 + dot(x, x); });
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(norm(solver.point()), 1e-3);
  EXPECT_EQ(solver.set("tolerance", 1e-10).start({}).run(), RMOPT_STALLED) << solver.message();
  EXPECT_EQ(solver.set("tolerance", 0.1).start({}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(2 * norm(solver.point()), 0.1);
}

TEST(CmaEs, NeitherAPlateauNorNoiseIsCalledConvergence) {
  const Solver flat = evolution(space(3), [](const Vector&) { return 7; });
  EXPECT_EQ(flat.run(), RMOPT_STALLED);
  EXPECT_NE(flat.message().find("the same at every sample"), std::string::npos) << flat.message();
  std::minstd_rand noise(1);
  const Solver noisy =
      evolution(space(3), [&](const Vector& x) { return dot(x, x) + 1e-12 * static_cast<double>(noise()); });
  EXPECT_EQ(noisy.run(), RMOPT_STALLED);
  EXPECT_NE(noisy.message().find("noise"), std::string::npos) << noisy.message();
  EXPECT_LT(norm(noisy.point()), 0.1);
}

}  // namespace
