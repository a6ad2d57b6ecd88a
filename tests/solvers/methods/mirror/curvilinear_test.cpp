#include <gtest/gtest.h>
#include <lapacke.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "fixtures/allocations.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

constexpr const char* kBoth[] = {"curvilinear", "stochastic_curvilinear"};

Cost linear_cost(const Matrix& g) {
  return [g](const double* x, double* gradient) {
    std::copy(g.values.begin(), g.values.end(), gradient);
    return std::inner_product(g.values.begin(), g.values.end(), x, 0.0);
  };
}

Matrix generator(const Matrix& x, const Matrix& g) { return g * transposed(x) - x * transposed(g); }

Matrix cayley(const Matrix& w, double t, const Matrix& x) {
  return solved(identity(w.rows) + t / 2 * w, (identity(w.rows) - t / 2 * w) * x);
}

Vector constant_step(const Solver& solver, const Vector& x, double t) {
  solver.set("step_rule", "constant").set("step_size", t).start(x).step();
  return solver.point();
}

Problem procrustes(const Matrix& a, const Matrix& b) {
  return Problem::model(rmopt_model_procrustes, a.values.data(), b.values.data(), a.rows, a.cols, b.cols);
}

Problem unsolvable_procrustes(int64_t n, int64_t p) { return procrustes(gaussian(n + 5, n, 1), gaussian(n + 5, p, 2)); }

TEST(Curvilinear, AStepIsEquationThreeInTheLowRankAndTheDirectForm) {
  for (const auto& [n, p] : {std::pair{12, 1}, {12, 5}, {12, 6}, {12, 12}, {70, 3}}) {
    const Manifold stiefel(rmopt_manifold_stiefel, n, p);
    const Matrix x(n, p, stiefel.random_point(1));
    const Matrix g = gaussian(n, p, 2);
    const Problem problem(stiefel, linear_cost(g));
    for (const double t : {1e-3, 0.3, 20.0}) {
      const Vector expected = cayley(generator(x, g), t, x).values;
      for (const char* algorithm : kBoth) {
        EXPECT_LT(distance(constant_step(Solver(problem, algorithm), x.values, t), expected), 1e-14 * (1 + 50 * t))
            << algorithm << " " << n << "x" << p << " " << t;
      }
    }
  }
}

// A + iB acts as [A −B; B A].
Matrix realified(const Vector& z, int64_t n, int64_t p) {
  Matrix real(2 * n, 2 * p);
  for (int64_t j = 0; j < p; ++j) {
    for (int64_t i = 0; i < n; ++i) {
      real(i, j) = real(n + i, p + j) = z[2 * (i + j * n)];
      real(n + i, j) = z[2 * (i + j * n) + 1];
      real(i, p + j) = -real(n + i, j);
    }
  }
  return real;
}

TEST(Curvilinear, AComplexStepIsEquationThreeWithAdjoints) {
  for (const int p : {2, 5}) {
    const Manifold stiefel(rmopt_manifold_complex_stiefel, 7, p);
    const Vector start = stiefel.random_point(1);
    const Matrix g = gaussian(14, p, 2);
    const Matrix x = realified(start, 7, p);
    const Matrix expected = cayley(generator(x, realified(g.values, 7, p)), 0.3, x);
    for (const char* algorithm : kBoth) {
      const Vector y = constant_step(Solver(Problem(stiefel, linear_cost(g)), algorithm), start, 0.3);
      EXPECT_LT(distance(realified(y, 7, p).values, expected.values), 1e-13);
    }
  }
}

TEST(Curvilinear, OneBlockTakesTheSameStepsAsNoBlocks) {
  for (const int p : {3, 20}) {
    for (const char* rule : {"barzilai_borwein", "fixed"}) {
      const Problem problem = unsolvable_procrustes(30, p);
      const Solver whole(problem, "curvilinear");
      const Solver block(problem, "stochastic_curvilinear");
      block.set("blocks", 1);
      for (const Solver& solver : {whole, block}) solver.set("step_rule", rule).set("max_iterations", 20).run();
      EXPECT_EQ(block["iterations"], 20) << block.message();
      EXPECT_LT(distance(whole.history("step_size"), block.history("step_size")), 1e-12);
      EXPECT_LT(distance(whole.point(), block.point()), 1e-12);
    }
  }
}

// Section 5 of the paper: every search starts at one step, and accepts by Zhang and Hager's mean of the earlier costs.
TEST(Curvilinear, PaperModeIsAFixedFirstStepUnderZhangAndHagersTest) {
  constexpr double kStep = 0.1;
  const Matrix a = gaussian(17, 12, 1);
  const Matrix b = gaussian(17, 3, 2);
  const Problem problem = procrustes(a, b);
  const auto cost = [&](const Matrix& x) { return std::pow(norm((a * x - b).values), 2); };
  for (const char* algorithm : kBoth) {
    Matrix x(12, 3, problem.manifold().random_point(3));
    const Solver solver(problem, algorithm);
    solver.set("step_rule", "fixed").set("step_size", kStep).set("contraction", 0.1).start(x.values);
    double mean = cost(x);
    double weight = 1;
    int rises = 0;
    int rejections = 0;
    for (int k = 0; k < 30; ++k) {
      const Matrix g = 2 * transposed(a) * (a * x - b);
      const Matrix w = generator(x, g);
      const double decrease = 1e-4 * dot(g.values, (w * x).values);
      double t = kStep;
      for (; cost(cayley(w, t, x)) > mean - t * decrease; t *= 0.1) ++rejections;
      const Matrix y = cayley(w, t, x);
      rises += cost(y) > cost(x) ? 1 : 0;
      x = y;
      mean = (0.85 * weight * mean + cost(x)) / (0.85 * weight + 1);
      weight = 0.85 * weight + 1;
      ASSERT_EQ(solver.step(), RMOPT_RUNNING) << solver.message();
      ASSERT_LT(distance(solver.point(), x.values), 1e-10) << algorithm << ", step " << k;
    }
    EXPECT_GT(rises, 0);
    EXPECT_GT(rejections, 0);
  }
}

// Five rows fall into blocks of two and three in ten ways. With p = 1 those take the direct and the low-rank form.
TEST(Curvilinear, ABlockStepIsEquationThreeOnAnEvenPartitionAndAllAreDrawnAlike) {
  const Manifold stiefel(rmopt_manifold_stiefel, 5, 1);
  const Matrix x(5, 1, stiefel.random_point(1));
  const Matrix g = gaussian(5, 1, 2);
  std::vector<Vector> outcomes;
  for (int a = 0; a < 5; ++a) {
    for (int b = 0; b < a; ++b) {
      Matrix w = generator(x, g);
      for (int i = 0; i < 5; ++i) {
        for (int j = 0; j < 5; ++j) w(i, j) *= (i == a || i == b) == (j == a || j == b) ? 1 : 0;
      }
      outcomes.push_back(cayley(w, 0.4, x).values);
    }
  }
  const Solver solver(Problem(stiefel, linear_cost(g)), "stochastic_curvilinear");
  solver.set("blocks", 2).set("unbiased", 0);
  std::vector<int> counts(10);
  for (int seed = 0; seed < 1000; ++seed) {
    const Vector y = constant_step(solver.set("seed", seed), x.values, 0.4);
    for (int k = 0; k < 10; ++k) counts[k] += distance(y, outcomes[k]) < 1e-14 ? 1 : 0;
  }
  EXPECT_EQ(std::accumulate(counts.begin(), counts.end(), 0), 1000);
  for (const int count : counts) EXPECT_NEAR(count, 100, 35);
}

// Seven rows fall into blocks of 2, 2 and 3 in 105 ways. The mean over those is exact, and so tells the right factor,
// 4.2, from the 4.5 that holds when K divides n.
TEST(Curvilinear, TheBlockEstimatorIsUnbiasedWhenTheBlocksAreUneven) {
  constexpr double kStep = 1e-8;
  const Manifold stiefel(rmopt_manifold_stiefel, 7, 2);
  const Matrix x(7, 2, stiefel.random_point(1));
  const Matrix g = gaussian(7, 2, 2);
  const Solver solver(Problem(stiefel, linear_cost(g)), "stochastic_curvilinear");
  solver.set("blocks", 3);
  std::vector<Vector> estimates;
  Matrix sum(7, 2);
  for (int seed = 0; seed < 1200; ++seed) {
    const Matrix estimate = 1 / kStep * (x - Matrix(7, 2, constant_step(solver.set("seed", seed), x.values, kStep)));
    const auto is_same = [&](const Vector& other) { return distance(other, estimate.values) < 1e-4; };
    if (std::any_of(estimates.begin(), estimates.end(), is_same)) continue;
    estimates.push_back(estimate.values);
    sum = sum + estimate;
  }
  ASSERT_EQ(estimates.size(), 105U);
  EXPECT_LT(distance((1.0 / 105 * sum).values, (generator(x, g) * x).values), 1e-5);
}

TEST(Curvilinear, ResultsDoNotDependOnTheThreadsAndStepsDoNotAllocate) {
  for (const auto& [n, p, blocks] : {std::tuple{12000, 8, 40}, {240, 100, 3}}) {
    Vector diagonal(n);
    std::iota(diagonal.begin(), diagonal.end(), 1);
    const Problem problem(Manifold(rmopt_manifold_stiefel, n, p), diagonal_cost(diagonal, p));
    for (const std::string algorithm : kBoth) {
      std::vector<Vector> points;
      for (const int threads : {1, 2, 3}) {
        const Solver solver(problem, algorithm);
        if (algorithm != "curvilinear") solver.set("blocks", blocks);
        solver.set("threads", threads).start(problem.manifold().random_point(1));
        const int64_t before = allocation_count();
        for (int k = 0; k < 3; ++k) solver.step();
        EXPECT_EQ(allocation_count(), before);
        EXPECT_LT(solver["cost"], solver.history("cost")[0]);
        points.push_back(solver.point());
      }
      EXPECT_TRUE(points[0] == points[1] && points[0] == points[2]) << algorithm << " " << n;
    }
  }
}

// The steps are too long to settle, so every one of them adds rounding.
TEST(Curvilinear, ColumnsStayOrthonormalOverTenThousandLongSteps) {
  for (const auto& [algorithm, p] : {std::pair{kBoth[0], 4}, {kBoth[0], 10}, {kBoth[1], 2}, {kBoth[1], 10}}) {
    const Matrix a = gaussian(16, 16, 1);
    int calls = 0;
    // A gradient that is ever new, and a cost that always falls, keep the run going.
    const Cost restless = [&, size = 16 * p](const double* /*x*/, double* gradient) {
      ++calls;
      for (int i = 0; i < size; ++i) gradient[i] = a.values[(i + 7 * calls) % 251];
      return -calls;
    };
    const Solver solver(Problem(Manifold(rmopt_manifold_stiefel, 16, p), restless), algorithm);
    if (algorithm == kBoth[1]) solver.set("blocks", 3);
    solver.set("step_rule", "constant").set("step_size", 1.0).set("tolerance", 0.0).set("max_iterations", 10001);
    double worst = 0;
    for (int k = 0; k < 10000; ++k) {
      ASSERT_EQ(solver.step(), RMOPT_RUNNING) << solver.message();
      worst = std::max(worst, orthonormality_error(Matrix(16, p, solver.point())));
    }
    EXPECT_LT(worst, 1e-14) << algorithm << " " << p;
  }
}

TEST(Curvilinear, BothFindTheLeadingEigenvaluesThatLapackDoes) {
  const Matrix factor = gaussian(100, 100, 1);
  const Matrix a = transposed(factor) * factor;
  const Vector values = eigen(a).values;
  const double answer = -std::accumulate(values.begin(), values.begin() + 5, 0.0);
  for (const Problem& problem : {Problem(Manifold(rmopt_manifold_stiefel, 100, 5), trace_cost(-1 * a, 5)),
                                 Problem::model(rmopt_model_eigenspace, a.values.data(), 100, 5)}) {
    for (const int blocks : {0, 3, 20}) {
      const Solver solver(problem, kBoth[blocks > 0 ? 1 : 0]);
      if (blocks > 0) solver.set("blocks", blocks);
      EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(solver["cost"] / answer, 1, 1e-12);
    }
  }
}

TEST(Curvilinear, BothSolveThePapersEigenvalueProblemToEightDigits) {
  const Matrix factor = gaussian(1000, 1000, 1);
  const Matrix a = -1 * transposed(factor) * factor;
  const Problem problem(Manifold(rmopt_manifold_stiefel, 1000, 10), trace_cost(a, 10));
  Vector values(1000);
  ASSERT_EQ(LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', 1000, Vector(a.values).data(), 1000, values.data()), 0);
  for (const char* algorithm : kBoth) {
    const Solver solver(problem, algorithm);
    EXPECT_EQ(solver.set("relative_tolerance", 1e-5).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"] / std::accumulate(values.begin(), values.begin() + 10, 0.0), 1, 1e-8);
  }
}

TEST(Curvilinear, BothRecoverThePlantedSolutionOfAWellConditionedProcrustesProblem) {
  const Matrix a = gaussian(600, 300, 1);
  const Manifold stiefel(rmopt_manifold_stiefel, 300, 10);
  const Matrix planted(300, 10, stiefel.random_point(2));
  const Problem problem = procrustes(a, a * planted);
  for (const int blocks : {0, 1, 3}) {
    const Solver solver(problem, kBoth[blocks > 0 ? 1 : 0]);
    if (blocks > 0) solver.set("blocks", blocks);
    EXPECT_EQ(solver.start(stiefel.random_point(3)).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(solver["cost"], 1e-10);
    EXPECT_LT(distance(solver.point(), planted.values), 1e-6);
  }
}

TEST(Curvilinear, BothFindTheNearestRotation) {
  const Manifold rotations(rmopt_manifold_rotations, 8);
  const Matrix target(8, 8, rotations.random_point(1));
  for (const int blocks : {0, 2, 4}) {
    const Solver solver(Problem(rotations, linear_cost(-1 * target)), kBoth[blocks > 0 ? 1 : 0]);
    if (blocks > 0) solver.set("blocks", blocks);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), target.values), 1e-6);
  }
}

TEST(Curvilinear, ADrawThatMissesASparseGradientDoesNotEndTheRun) {
  Matrix g(100, 1);
  g(99, 0) = -1;
  Vector start(100);
  start[0] = 1;
  const Solver solver(Problem(Manifold(rmopt_manifold_sphere, 100), linear_cost(g)), "stochastic_curvilinear");
  EXPECT_EQ(solver.set("blocks", 50).start(start).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver["cost"], -1, 1e-14);
}

TEST(Curvilinear, TheDefaultIsOneBlockForEveryThreeHundredRows) {
  for (const auto& [n, blocks] : {std::pair{2, 1}, {599, 1}, {600, 2}, {1000, 3}}) {
    const Problem problem(Manifold(rmopt_manifold_sphere, n), linear_cost(gaussian(n, 1, 1)));
    const Vector x = problem.manifold().random_point(2);
    EXPECT_EQ(constant_step(Solver(problem, kBoth[1]), x, 0.01),
              constant_step(Solver(problem, kBoth[1]).set("blocks", blocks), x, 0.01));
  }
}

TEST(Curvilinear, BlocksOfOneRowAndOtherManifoldsAreRefusedWithTheReason) {
  const Solver solver(unsolvable_procrustes(9, 2), "stochastic_curvilinear");
  EXPECT_EQ(refusal(rmopt_solver_start(solver.set("blocks", 5), nullptr, 0), RMOPT_INVALID_ARGUMENT,
                    "blocks of one row on Stiefel(9, 2)"),
            "");
  EXPECT_EQ(solver.set("blocks", 4).run(), RMOPT_CONVERGED) << solver.message();
  const Problem flat(Manifold(rmopt_manifold_euclidean, 4, 2), linear_cost(gaussian(4, 2, 1)));
  for (const char* algorithm : kBoth) {
    rmopt_solver* refused = nullptr;
    EXPECT_EQ(refusal(rmopt_solver_create(flat, algorithm, &refused), RMOPT_UNSUPPORTED, "orthonormal columns"), "");
  }
}

TEST(StoppingRules, EachOfThePapersThreeEndsTheRunAtTheFirstIterateThatMeetsIt) {
  const Problem problem = unsolvable_procrustes(12, 3);
  for (const char* algorithm : {"curvilinear", "stochastic_curvilinear", "mirror_descent", "lbfgs"}) {
    for (const auto& [option, limit] :
         {std::pair<std::string, double>{"tolerance", 1e-5}, {"step_tolerance", 1e-5}, {"cost_tolerance", 1e-8}}) {
      SCOPED_TRACE(algorithm + (" " + option));
      const Solver solver(problem, algorithm);
      solver.set("tolerance", 0.0).set(option.c_str(), limit).set("keep_iterates", -1);
      EXPECT_EQ(solver.run(), option == "tolerance" ? RMOPT_CONVERGED : RMOPT_SMALL_CHANGE);
      const Vector costs = solver.history("cost");
      const Vector gradients = solver.history("stationarity");
      for (int64_t k = 1; k < size_of(costs); ++k) {
        double measure = gradients[k];
        if (option == "step_tolerance") measure = distance(solver.iterate(k), solver.iterate(k - 1));
        if (option == "cost_tolerance") measure = std::abs(costs[k] - costs[k - 1]);
        EXPECT_EQ(measure <= limit, k == size_of(costs) - 1) << k;
      }
    }
  }
}

// The second shape takes A in panels, of which the last is short.
TEST(Procrustes, ItsCostAndDerivativesAreThoseOfTheFormula) {
  for (const auto& [m, n] : {std::pair{9, 6}, {37, 70}}) {
    const Matrix a = gaussian(m, n, 1);
    const Matrix b = gaussian(m, 2, 2);
    const Problem problem = procrustes(a, b);
    const Matrix x(n, 2, problem.manifold().random_point(3));
    const Matrix residual = a * x - b;
    double cost = 0;
    Vector gradient(x.values.size());
    ok(rmopt_problem_evaluate(problem, x.values.data(), size_of(gradient), &cost, gradient.data()));
    EXPECT_NEAR(cost, dot(residual.values, residual.values), 1e-12);
    EXPECT_LT(distance(gradient, (2 * transposed(a) * residual).values), 1e-12);
    int32_t passed = 0;
    ok(rmopt_problem_check_hessian(problem, nullptr, 0, 0, &passed, nullptr, nullptr));
    EXPECT_EQ(passed, 1);
  }
}

TEST(Procrustes, ABatchOfAllItsRowsIsTheWholeCost) {
  for (const int n : {6, 70}) {
    const Problem problem = procrustes(gaussian(150, n, 1), gaussian(150, 2, 2));
    const Vector x = problem.manifold().random_point(3);
    const Solver sampled(problem, "stochastic_mirror_descent");
    sampled.set("batch_size", 150);
    EXPECT_LT(distance(constant_step(sampled, x, 1e-3), constant_step(Solver(problem, "curvilinear"), x, 1e-3)), 1e-13);
  }
}

TEST(Procrustes, ThreadsThatShareAPanelChangeNoBitAndAllocateNothing) {
  const Problem problem = procrustes(gaussian(20, 6000, 1), gaussian(20, 10, 2));
  std::vector<Vector> points;
  for (const int threads : {1, 2}) {
    const Solver solver(problem, "curvilinear");
    solver.set("threads", threads).start(problem.manifold().random_point(3));
    const int64_t before = allocation_count();
    for (int k = 0; k < 3; ++k) solver.step();
    EXPECT_EQ(allocation_count(), before);
    EXPECT_LT(solver["cost"], solver.history("cost")[0]);
    points.push_back(solver.point());
  }
  EXPECT_TRUE(points[0] == points[1]);
}

TEST(Procrustes, ASquareProblemStartsAtItsMinimumInEitherComponent) {
  const Matrix a = gaussian(9, 4, 1);
  for (const double sign : {1, -1}) {
    Matrix planted = identity(4);
    planted(0, 0) = sign;
    const Solver solver(procrustes(a, a * planted), "curvilinear");
    EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED);
    EXPECT_EQ(solver["iterations"], 0);
    EXPECT_LT(distance(solver.point(), planted.values), 1e-13);
  }
}

TEST(Procrustes, BadDataIsRefusedByName) {
  Vector a(12, 1);
  rmopt_problem* out = nullptr;
  const auto make = [&](const double* b, int64_t m, int64_t n, int64_t p) {
    return rmopt_model_procrustes(a.data(), b, m, n, p, &out);
  };
  EXPECT_EQ(refusal(make(nullptr, 3, 4, 2), RMOPT_INVALID_ARGUMENT, "b is NULL"), "");
  EXPECT_EQ(refusal(make(a.data(), 3, 2, 4), RMOPT_INVALID_ARGUMENT, "p = 4"), "");
  EXPECT_EQ(refusal(make(a.data(), 0, 4, 2), RMOPT_INVALID_ARGUMENT, "0"), "");
  a[11] = NAN;
  EXPECT_EQ(refusal(make(a.data(), 3, 4, 2), RMOPT_INVALID_ARGUMENT, "a[11]"), "");
}

}  // namespace
