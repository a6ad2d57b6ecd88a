// Li, Balzano, Needell and Lyu, sections 5.2, 5.4 and 5.5.
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures/allocations.hpp"
#include "papers/block_mm/instances.hpp"

namespace {

using namespace instances;

void expect_descent(const Solver& solver) {
  const Vector costs = solver.history("cost");
  for (std::size_t k = 1; k < costs.size(); ++k) EXPECT_LE(costs[k], costs[k - 1] + 1e-13 * costs[0]) << "sweep " << k;
}

Vector gradient_at(const Problem& problem, const Vector& x) {
  double cost = 0;
  Vector gradient(x.size());
  ok(rmopt_problem_evaluate(problem, x.data(), size_of(x), &cost, gradient.data()));
  return gradient;
}

TEST(BlockModels, HaveTheRightGradientsAndClosedFormsThatAllocateNothing) {
  for (const Problem& problem :
       {Tracking(1).problem(), Cp({6, 5, 4}, 3, 0, 1).problem(), Cp({6, 5}, 3, RMOPT_FACTOR_STIEFEL, 1).problem(),
        Cp({5, 2, 3, 1, 4, 3}, 4, 2, 1).problem(), RobustPca(60, 50, 2, 0.05, 20, 1).problem()}) {
    int32_t passed = 0;
    const char* words = nullptr;
    ok(rmopt_problem_check_gradient(problem, nullptr, 0, 3, &passed, nullptr, &words));
    EXPECT_TRUE(passed) << words;
    const Solver solver(problem, "block_mm");
    solver.set("tolerance", 0.0).start({});
    const int64_t before = allocation_count();
    for (int k = 0; k < 3; ++k) rmopt_solver_step(solver, nullptr);
    EXPECT_EQ(allocation_count(), before);
    EXPECT_EQ(solver["inner_iterations"], 0);
  }
}

TEST(SubspaceTracking, TheMedianGeodesicErrorIsSmall) {
  Vector errors;
  for (int64_t seed = 0; seed < 9; ++seed) {
    const Tracking instance(seed);
    const Solver solver(instance.problem(), "block_mm");
    solver.set("max_iterations", 300).run();
    expect_descent(solver);
    EXPECT_NEAR(solver["cost"], instance.cost(solver.point()), 1e-9);
    EXPECT_LT(solver["cost"], instance.cost(instance.truth));
    errors.push_back(instance.error(solver.point()));
  }
  std::sort(errors.begin(), errors.end());
  EXPECT_LT(errors[4], 0.08);
}

// The step of each angle gives its parabola's curvature away.
TEST(SubspaceTracking, EachAngleMinimisesAParabolaThatLiesAboveTheCost) {
  const Tracking instance(3);
  const Problem problem = instance.problem();
  for (int64_t seed = 0; seed < 3; ++seed) {
    const Vector start = problem.manifold().random_point(seed + 20);
    const Solver solver(problem, "block_mm");
    solver.start(start).step();
    Vector before = solver.point();
    std::copy(start.end() - Tracking::kRank, start.end(), before.end() - Tracking::kRank);
    for (int64_t k = Tracking::kFrameSize; k < size_of(start); ++k) {
      const double slope = gradient_at(problem, before)[k];
      const double curvature = slope / (start[k] - solver.point()[k]);
      for (const double step : gaussian(12, 1, seed).values) {
        Vector moved = before;
        moved[k] += step;
        EXPECT_LE(instance.cost(moved), instance.cost(before) + step * (slope + curvature * step / 2) + 1e-9);
      }
    }
  }
}

// This instance has a small angle, on which the sweeps crawl.
TEST(SubspaceTracking, AutoConvergesToAPointThatSweepsApproachAndDoNotLeave) {
  const Problem problem = Tracking(2).problem();
  const Solver automatic(problem, "auto");
  EXPECT_EQ(automatic.run(), RMOPT_CONVERGED) << automatic.message();
  const Solver blocks(problem, "block_mm");
  blocks.set("lambda", 1.0).set("max_iterations", 1000).run();
  expect_descent(blocks);
  EXPECT_GT(blocks["cost"], automatic["cost"]);
  EXPECT_LT(blocks["cost"], 1.01 * automatic["cost"]);
  blocks.set("tolerance", 0.0).start(automatic.point()).step();
  EXPECT_LT(distance(blocks.point(), automatic.point()), 1e-6);
}

TEST(CpDecomposition, MostRandomStartsReachTwelveDigits) {
  const Cp instance({30, 20, 10}, 3, RMOPT_FACTOR_EUCLIDEAN, 0);
  const Solver solver(instance.problem(), "block_mm");
  int successes = 0;
  for (int seed = 0; seed < 20; ++seed) {
    solver.set("seed", seed).set("relative_tolerance", 1e-13).set("max_iterations", 500).start({}).run();
    successes += instance.error(solver.point()) <= 1e-12 ? 1 : 0;
    expect_descent(solver);
  }
  EXPECT_GE(successes, 16);
}

TEST(CpDecomposition, TheCostIsTheSquaredDistanceAtAnyOrderAndNearAnExactFit) {
  for (const Sizes& sizes : {Sizes{7}, {5, 4}, {3, 4, 20}, {300, 3, 25}, {3, 2, 4, 2, 3}, {2, 2, 2, 2, 2, 1, 2, 3}}) {
    const Cp instance(sizes, sizes.size() > 1 ? 3 : 1, RMOPT_FACTOR_EUCLIDEAN, 1);
    for (const double offset : {1.0, 1e-7}) {
      const int64_t size = size_of(instance.truth);
      const Vector x = (Matrix(size, 1, instance.truth) + offset * gaussian(size, 1, 2)).values;
      double cost = 0;
      ok(rmopt_problem_evaluate(instance.problem(), x.data(), size, &cost, nullptr));
      EXPECT_NEAR(std::sqrt(cost) / (instance.error(x) * norm(instance.tensor)), 1, 1e-7);
    }
  }
}

TEST(CpDecomposition, ATensorOfManyPanelsIsFittedToTheSameBitsOnAnyThreads) {
  const Cp instance({50, 45, 70}, 6, RMOPT_FACTOR_EUCLIDEAN, 1);
  const Solver one(instance.problem(), "block_mm");
  const Solver two(instance.problem(), "block_mm");
  EXPECT_EQ(one.set("threads", 1).run(), RMOPT_CONVERGED);
  EXPECT_EQ(two.set("threads", 2).run(), RMOPT_CONVERGED);
  EXPECT_EQ(one.point(), two.point());
  EXPECT_EQ(one["cost"], two["cost"]);
  EXPECT_LT(instance.error(one.point()), 1e-7);
  EXPECT_NEAR(std::sqrt(one["cost"]) / norm(instance.tensor), instance.error(one.point()), 1e-14);
}

TEST(CpDecomposition, EachClosedFormMatchesAnInnerSolverOnTheSameSubproblem) {
  for (const int64_t kind : Sizes{RMOPT_FACTOR_EUCLIDEAN, RMOPT_FACTOR_STIEFEL, 2}) {
    SCOPED_TRACE(kind);
    const Problem model = Cp({6, 5, 4, 3}, 3, kind, 2).problem();
    const Vector start = Solver(model, "block_mm").start({}).point();
    const Problem plain(model.manifold(), [&](const double* x, double* gradient) {
      double cost = 0;
      ok(rmopt_problem_evaluate(model, x, size_of(start), &cost, gradient));
      return cost;
    });
    std::vector<Vector> points;
    for (const Problem& problem : {model, plain}) {
      const Solver solver(problem, "block_mm");
      solver.set("surrogate", "euclidean_proximal")
          .set("lambda", 50.0)
          .set("inner_tolerance", 1e-11)
          .start(start)
          .step();
      points.push_back(solver.point());
    }
    EXPECT_LT(distance(points[0], points[1]), 1e-7);
  }
}

TEST(CpDecomposition, StiefelAndLowRankFactorsFitTheirPlantedTensors) {
  for (const int64_t kind : Sizes{RMOPT_FACTOR_STIEFEL, 2}) {
    const Cp instance({30, 20, 10}, 3, kind, 1);
    const Solver solver(instance.problem(), "block_mm");
    double best = 1;
    for (int seed = 0; seed < 3; ++seed) {
      solver.set("seed", seed).set("relative_tolerance", 1e-12).set("max_iterations", 500).start({}).run();
      best = std::min(best, instance.error(solver.point()));
      EXPECT_LT(solver["feasibility"], 1e-13);
      expect_descent(solver);
    }
    EXPECT_LT(best, 1e-9) << kind;
  }
}

TEST(CpDecomposition, AConstraintOnAFactorIsKept) {
  Cp instance({8, 7, 6}, 2, RMOPT_FACTOR_EUCLIDEAN, 3);
  for (double& entry : instance.truth) entry = std::max(entry + 0.5, 0.0);
  instance.tensor = cp_tensor(instance.sizes, 2, instance.truth);
  const Problem problem = instance.problem();
  const double lower = 0;
  const double upper = HUGE_VAL;
  const Handle<rmopt_constraint> box(rmopt_constraint_destroy, rmopt_constraint_box, &lower, &upper, 1);
  for (const int64_t mode : {0, 1, 2}) ok(rmopt_problem_set_constraint(problem, mode, box));
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.start(Vector(gaussian(42, 1, 4).values)).run(), RMOPT_CONVERGED) << solver.message();
  const Vector x = solver.point();
  EXPECT_GE(*std::min_element(x.begin(), x.end()), 0);
  EXPECT_LT(instance.error(x), 1e-6);
}

TEST(CpDecomposition, ARankAboveThatOfTheDataIsNoTrouble) {
  for (const double entry : {0.0, 2.0}) {
    Cp instance({4, 4, 4}, 3, RMOPT_FACTOR_EUCLIDEAN, 0);
    instance.tensor.assign(64, entry);
    const Solver solver(instance.problem(), "block_mm");
    solver.run();
    EXPECT_LT(distance(cp_tensor(instance.sizes, 3, solver.point()), instance.tensor), 1e-7) << solver.message();
  }
}

TEST(RobustPca, DefaultsRecoverTheLowRankPartWhateverTheSizeOfTheOutliers) {
  for (const double outlier : {2.0, 20.0, 1000.0}) {
    const RobustPca instance(200, 200, 5, 0.05, outlier, 0);
    const Solver solver(instance.problem(), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(instance.error(solver.point()), 1e-4) << outlier;
    expect_descent(solver);
  }
}

TEST(RobustPca, LargeCleanRowsAreNotTakenForOutliers) {
  RobustPca instance(80, 80, 3, 0.05, 100, 2);
  for (int64_t j = 0; j < 80; ++j) {
    for (int64_t i = 0; i < 4; ++i) instance.data(i, j) = instance.truth(i, j) *= 20;
  }
  const Solver solver(instance.problem(), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(instance.error(solver.point()), 1e-4);
}

TEST(RobustPca, AProximalSweepIsATruncatedSvdAndThenASoftThreshold) {
  const RobustPca instance(70, 60, 2, 0.05, 10, 1);
  const int64_t size = 70 * 60;
  const Solver solver(instance.problem(0.5), "block_mm");
  const Vector start = solver.set("surrogate", "euclidean_proximal").set("lambda", 1.0).start({}).point();
  solver.step();
  const Matrix low_rank(70, 60, slice(start, 0, size));
  const Matrix sparse(70, 60, slice(start, size, size));
  const Matrix target = 0.5 * (instance.data - sparse + low_rank);
  const Matrix leading(60, 2, slice(eigen(transposed(target) * target).vectors.values, 0, 120));
  Vector expected = (target * leading * transposed(leading)).values;
  for (const double entry : (0.5 * (instance.data - Matrix(70, 60, expected) + sparse)).values) {
    expected.push_back(entry - std::clamp(entry, -0.25, 0.25));
  }
  EXPECT_LT(distance(solver.point(), expected), 1e-10);
}

TEST(BlockModels, BadDataIsRefusedWithItsPlace) {
  Vector data(24, 1);
  const Sizes sizes{2, 3, 4};
  rmopt_problem* out = nullptr;
  const auto says = [](rmopt_status status, const char* words) {
    return refusal(status, RMOPT_INVALID_ARGUMENT, words);
  };
  const auto cp = [&](const Sizes& modes, int64_t rank, const Sizes& kinds) {
    return rmopt_model_cp_decomposition(data.data(), modes.data(), 3, rank, kinds.data(), &out);
  };
  EXPECT_EQ(says(cp(sizes, 7, {0, 0, 0}), "rank is 7"), "");
  EXPECT_EQ(says(cp(sizes, 3, {RMOPT_FACTOR_STIEFEL, 0, 0}), "sizes[0] is 2"), "");
  EXPECT_EQ(says(cp(sizes, 2, {0, 3, 0}), "factors[1] is 3"), "");
  EXPECT_EQ(says(cp({2, 0, 4}, 1, {0, 0, 0}), "sizes[1]"), "");
  EXPECT_EQ(says(cp({1 << 20, 1 << 20, 1 << 30}, 1, {0, 0, 0}), "1048576"), "");
  EXPECT_EQ(says(rmopt_model_robust_pca(data.data(), 6, 4, 5, 0, &out), "rank = 5"), "");
  EXPECT_EQ(says(rmopt_model_robust_pca(data.data(), 6, 4, 2, -1, &out), "threshold"), "");
  EXPECT_EQ(says(rmopt_model_subspace_tracking(data.data(), 3, 2, 4, nullptr, 2, &out), "rank is 2"), "");
  EXPECT_EQ(says(rmopt_model_subspace_tracking(data.data(), 6, 2, 2, Vector{0, NAN}.data(), 2, &out), "times[1]"), "");
  data[15] = NAN;
  EXPECT_EQ(says(cp(sizes, 2, {0, 0, 0}), "tensor(1, 1, 2)"), "");
  EXPECT_EQ(says(rmopt_model_robust_pca(data.data(), 6, 4, 2, 0, &out), "data(3, 2)"), "");
  EXPECT_EQ(says(rmopt_model_subspace_tracking(data.data(), 6, 2, 2, nullptr, 2, &out), "data(3, 0, 1)"), "");
  EXPECT_EQ(out, nullptr);
}

}  // namespace
