// Li, Balzano, Needell and Lyu, sections 5.4 and 5.5, on data with what real data have: gaps, noise and collinearity.
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures/allocations.hpp"
#include "papers/block_mm/instances.hpp"

namespace {

using namespace instances;

// A planted tensor in which about 30% of the entries are NaN.
struct Gaps {
  explicit Gaps(Cp planted) : cp(std::move(planted)), seen(cp.tensor), mask(gaussian(size_of(seen), 1, 7).values) {
    for (std::size_t k = 0; k < mask.size(); ++k) {
      mask[k] = mask[k] > -0.52 ? 1 : 0;
      if (mask[k] == 0) seen[k] = NAN;
    }
  }

  Problem problem() const {
    return Problem::model(rmopt_model_cp_decomposition_with_mask, seen.data(), mask.data(), cp.sizes.data(),
                          std::ssize(cp.sizes), cp.rank, cp.kinds.data());
  }

  Cp cp;
  Vector seen;
  Vector mask;
};

Cp nonnegative(Cp cp) {
  for (double& entry : cp.truth) entry = std::max(entry + 0.5, 0.0);
  cp.tensor = cp_tensor(cp.sizes, cp.rank, cp.truth);
  std::fill(cp.kinds.begin(), cp.kinds.end(), RMOPT_FACTOR_NONNEGATIVE);
  return cp;
}

void add_noise(Vector& values, double deviation) {
  const Vector noise = gaussian(size_of(values), 1, 9).values;
  for (std::size_t k = 0; k < values.size(); ++k) values[k] += deviation * noise[k];
}

Vector euclidean_gradient(const Problem& problem, const Vector& x) {
  double cost = 0;
  Vector gradient(x.size());
  ok(rmopt_problem_evaluate(problem, x.data(), size_of(x), &cost, gradient.data()));
  return gradient;
}

TEST(MaskedCp, TheCostSumsOverTheObservedEntriesAndTheLastFactorOfASweepIsOptimal) {
  for (const Sizes& sizes : {Sizes{12, 9}, {6, 5, 7}, {3, 4, 2, 5, 3}}) {
    const Gaps gaps(Cp(sizes, 3, RMOPT_FACTOR_EUCLIDEAN, 1));
    const Solver solver(gaps.problem(), "block_mm");
    solver.start(gaussian(size_of(gaps.cp.truth), 1, 2).values).step();
    const Vector fitted = cp_tensor(sizes, 3, solver.point());
    double cost = 0;
    for (std::size_t k = 0; k < fitted.size(); ++k) cost += gaps.mask[k] * std::pow(fitted[k] - gaps.cp.tensor[k], 2);
    EXPECT_NEAR(solver["cost"], cost, 1e-12 * cost);
    const Vector gradient = solver.array("gradient");
    EXPECT_LT(norm({gradient.end() - 3 * sizes.back(), gradient.end()}), 1e-9 * norm(gradient));
    int32_t passed = 0;
    const char* verdict = nullptr;
    ok(rmopt_problem_check_gradient(gaps.problem(), nullptr, 0, 3, &passed, nullptr, &verdict));
    EXPECT_TRUE(passed) << verdict;
  }
}

TEST(MaskedCp, FillsTheGapsWithEveryKindOfFactor) {
  const Sizes sizes{14, 12, 10};
  for (const Cp& cp : {Cp(sizes, 3, RMOPT_FACTOR_EUCLIDEAN, 1), Cp(sizes, 3, RMOPT_FACTOR_STIEFEL, 1),
                       Cp(sizes, 3, 2, 1), nonnegative(Cp(sizes, 3, RMOPT_FACTOR_EUCLIDEAN, 1))}) {
    const Solver solver(Gaps(cp).problem(), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << cp.kinds[0] << solver.message();
    EXPECT_LT(cp.error(solver.point()), 1e-6) << cp.kinds[0];
  }
}

TEST(MaskedCp, ASliceThatIsWhollyMissingIsNoTroubleAndABadMaskIsRefused) {
  Gaps gaps(Cp({9, 8, 7}, 2, RMOPT_FACTOR_EUCLIDEAN, 1));
  std::fill_n(gaps.mask.begin(), 72, 0);
  const Solver solver(gaps.problem(), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(solver["cost"], 1e-10);

  const auto says = [&](const char* words) {
    rmopt_problem* out = nullptr;
    return refusal(rmopt_model_cp_decomposition_with_mask(gaps.seen.data(), gaps.mask.data(), gaps.cp.sizes.data(), 3,
                                                          2, nullptr, &out),
                   RMOPT_INVALID_ARGUMENT, words);
  };
  gaps.seen[1] = NAN;
  gaps.mask[1] = 1;
  EXPECT_EQ(says("tensor(1, 0, 0)"), "");
  gaps.mask[1] = NAN;
  EXPECT_EQ(says("mask[1]"), "");
  std::fill(gaps.mask.begin(), gaps.mask.end(), 0);
  EXPECT_EQ(says("at least one entry"), "");
}

TEST(NonnegativeCp, ColumnUpdatesDescendToAPointThatMeetsTheOptimalityConditions) {
  Cp cp = nonnegative(Cp({15, 12, 10}, 4, RMOPT_FACTOR_EUCLIDEAN, 2));
  add_noise(cp.tensor, 0.3);
  for (const Problem& problem : {cp.problem(), Gaps(cp).problem()}) {
    const Solver solver(problem, "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver["inner_iterations"], 0);
    const Vector costs = solver.history("cost");
    for (std::size_t k = 1; k < costs.size(); ++k) EXPECT_LE(costs[k], costs[k - 1] + 1e-13 * costs[0]);
    const Vector x = solver.point();
    const Vector gradient = euclidean_gradient(problem, x);
    EXPECT_GT(std::count(x.begin(), x.end(), 0.0), 5);
    for (std::size_t k = 0; k < x.size(); ++k) EXPECT_NEAR(std::min(x[k], gradient[k]), 0, 1e-4) << k;
  }
}

// The columns of each factor meet at cosines near 0.96.
Cp collinear() {
  Cp cp({20, 15, 10}, 3, RMOPT_FACTOR_EUCLIDEAN, 4);
  for (double& entry : cp.truth) entry = 1 + 0.2 * entry;
  cp.tensor = cp_tensor(cp.sizes, 3, cp.truth);
  add_noise(cp.tensor, 0.003);
  return cp;
}

TEST(CollinearCp, AutoConvergesWhereTheSweepsAloneCrawl) {
  const Cp cp = collinear();
  for (const Problem& problem : {cp.problem(), Gaps(cp).problem()}) {
    const Solver automatic(problem, "auto");
    EXPECT_EQ(automatic.set("max_iterations", 1000).run(), RMOPT_CONVERGED) << automatic.message();
    EXPECT_LT(distance(cp_tensor(cp.sizes, 3, automatic.point()), cp_tensor(cp.sizes, 3, cp.truth)), 0.05);
    const Solver sweeps(problem, "block_mm");
    EXPECT_EQ(sweeps.set("max_iterations", 1000).run(), RMOPT_MAX_ITERATIONS);
    EXPECT_LT(automatic["cost"], sweeps["cost"]);
  }
}

TEST(CollinearCp, NeitherTheSweepsNorTheStepsAfterThemAllocate) {
  const Cp cp = collinear();
  for (const Problem& problem : {cp.problem(), Gaps(cp).problem(), Gaps(nonnegative(cp)).problem()}) {
    const Solver solver(problem, "block_lbfgs");
    solver.set("patience", 3).set("tolerance", 0.0).start({});
    const int64_t before = allocation_count();
    for (int k = 0; k < 15; ++k) rmopt_solver_step(solver, nullptr);
    EXPECT_EQ(allocation_count(), before);
  }
}

// In a large matrix, Huber's estimate with outliers clipped at 3 deviations leaves an error in L of
// noise · √(degrees of freedom · (1 − share + 9 share)) / (1 − share).
TEST(RobustPca, TheDefaultThresholdFollowsTheNoiseAndKeepsTheOutliersSparse) {
  for (const double share : {0.0, 0.05, 0.2}) {
    for (const double noise : {1e-4, 1e-2, 0.5}) {
      SCOPED_TRACE(testing::Message() << share << " " << noise);
      RobustPca instance(120, 80, 4, share, 20, 3);
      add_noise(instance.data.values, noise);
      const Solver solver(instance.problem(), "auto");
      EXPECT_EQ(solver.set("max_iterations", 200).run(), RMOPT_CONVERGED) << solver.message();
      const Vector x = solver.point();
      const double expected = noise * std::sqrt(4 * 196 * (1 + 8 * share)) / (1 - share);
      EXPECT_LT(instance.error(x) * norm(instance.truth.values), 1.3 * expected);
      const auto zeros = static_cast<double>(std::count(x.begin() + 9600, x.end(), 0.0));
      EXPECT_NEAR(1 - zeros / 9600, share, 0.02);
    }
  }
}

TEST(RobustPca, ExactDataAreNotTakenForNoisyOnesEvenIfAllOutliersHaveOneSign) {
  RobustPca instance(100, 100, 3, 0.2, 20, 4);
  for (std::size_t k = 0; k < 10000; ++k) {
    instance.data.values[k] = instance.truth.values[k] + std::abs(instance.data.values[k] - instance.truth.values[k]);
  }
  const Solver solver(instance.problem(), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(instance.error(solver.point()), 1e-5);
}

}  // namespace
