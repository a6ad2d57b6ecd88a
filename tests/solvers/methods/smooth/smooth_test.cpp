#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <numeric>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

class Smooth : public testing::TestWithParam<std::string> {
 protected:
  static bool is_second_order() { return GetParam() == "lbfgs" || GetParam() == "trust_region"; }
};

double rosenbrock(const double* x, double* gradient) {
  const double valley = x[1] - x[0] * x[0];
  gradient[0] = -400 * valley * x[0] - 2 * (1 - x[0]);
  gradient[1] = 200 * valley;
  return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
}

TEST_P(Smooth, KohnShamReachesItsKnownMinimaBelowTheRoundingOfTheCost) {
  const double tolerance = is_second_order() ? 1e-8 : 1e-6;
  for (const auto& [m, p, minimum] : {std::tuple{5000, 10, 284.2937734667}, std::tuple{500, 50, 27674.2937734667}}) {
    const Problem problem = Problem::model(rmopt_model_kohn_sham, m, p, 10.0);
    const Solver solver(problem, GetParam());
    EXPECT_EQ(solver.set("tolerance", tolerance).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], minimum, 1e-9);

    const Matrix x(m, p, solver.point());
    Matrix g(m, p);
    double cost = 0;
    ok(rmopt_problem_evaluate(problem, x.values.data(), size_of(x.values), &cost, g.values.data()));
    const Matrix multiplier = transposed(x) * g;
    EXPECT_LT(norm((g - x * (0.5 * (multiplier + transposed(multiplier)))).values), 1.01 * tolerance);
    EXPECT_LT(orthonormality_error(x), 1e-13);
  }
}

TEST_P(Smooth, EveryRetractionFindsThePrincipalComponentsOfTheDigits) {
  const Manifold stiefel(rmopt_manifold_stiefel, 64, 5);
  std::vector<Manifold> manifolds;
  for (const char* name : {"qr", "polar", "cayley", "exp"})
    manifolds.emplace_back(rmopt_manifold_with_retraction, stiefel, name);
  for (const char* name : {"qr", "polar", "exp"}) {
    manifolds.emplace_back(rmopt_manifold_with_retraction, Manifold(rmopt_manifold_grassmann, 64, 5), name);
  }
  for (const Manifold& manifold : manifolds) {
    const Solver solver(Problem(manifold, trace_cost(-1 * digits_covariance(), 5)), GetParam());
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], -655.126656865769, 1e-10);
  }
  const Solver solver(Problem::model(rmopt_model_eigenspace, digits_covariance().values.data(), 64, 10), GetParam());
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
  EXPECT_NEAR(solver["cost"], -887.457621223951, 1e-10);
}

TEST_P(Smooth, EverySearchFollowsRosenbrocksValley) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1), rosenbrock);
  for (const char* search : {"backtracking", "nonmonotone", "wolfe"}) {
    const Solver solver(problem, GetParam());
    if (GetParam() != "trust_region") solver.set("line_search", search);
    EXPECT_EQ(solver.start({-1.2, 1}).run(), RMOPT_CONVERGED) << search << ": " << solver.message();
    EXPECT_LT(distance(solver.point(), {1, 1}), 1e-7) << search;
  }
}

TEST_P(Smooth, EverySearchWorksOnceTheCostIsAllRounding) {
  if (GetParam() == "trust_region") GTEST_SKIP();
  Vector diagonal(30);
  std::iota(diagonal.begin(), diagonal.end(), 1);
  const Problem problem(Manifold(rmopt_manifold_stiefel, 30, 2), diagonal_cost(diagonal, 2, 1e12));
  for (const char* search : {"backtracking", "nonmonotone", "wolfe"}) {
    const Solver solver(problem, GetParam());
    EXPECT_EQ(solver.set("line_search", search).set("tolerance", 1e-11).run(), RMOPT_CONVERGED) << search;
  }
}

TEST_P(Smooth, APreconditionerCutsTheWork) {
  if (GetParam() == "gradient_descent") GTEST_SKIP();
  Vector diagonal(200);
  for (int i = 0; i < 200; ++i) diagonal[i] = 1 + i * i;
  const Problem problem(Manifold(rmopt_manifold_sphere, 200), diagonal_cost(diagonal));
  const Solver plain(problem, GetParam());
  problem.set_preconditioner([&](const double*, const double* v, double* out) {
    for (int i = 0; i < 200; ++i) out[i] = v[i] / diagonal[i];
    return RMOPT_CONTINUE;
  });
  const Solver helped(problem, GetParam());
  for (const Solver& solver : {plain, helped}) {
    EXPECT_EQ(solver.set("tolerance", 1e-6).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], 1, 1e-10);
  }
  EXPECT_LT(helped["evaluations"], plain["evaluations"] / 4);
}

TEST_P(Smooth, TheNumberOfThreadsChangesNoBit) {
  const Problem problem = Problem::model(rmopt_model_kohn_sham, 20000, 8, 10.0);
  std::vector<Vector> points;
  for (const int threads : {1, 2, 3}) {
    const Solver solver(problem, GetParam());
    solver.set("threads", threads).set("max_iterations", 3).run();
    points.push_back(solver.point());
  }
  EXPECT_EQ(points[1], points[0]);
  EXPECT_EQ(points[2], points[0]);
}

INSTANTIATE_TEST_SUITE_P(Every, Smooth,
                         testing::Values("lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"),
                         [](const auto& case_info) { return case_info.param; });

TEST(KohnSham, HasTheKnownMinimumForEachNumberOfOrbitals) {
  for (const auto& [p, minimum] : {std::pair{20, 1944.2937734667}, std::pair{30, 6229.2937734667},
                                   std::pair{40, 14389.2937734667}, std::pair{60, 47334.2937734667}}) {
    const Solver solver(Problem::model(rmopt_model_kohn_sham, 500, p, 10.0), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
    EXPECT_NEAR(solver["cost"], minimum, 1e-8);
  }
}

TEST(KohnSham, MatchesItsDefinitionWithDenseMatrices) {
  for (const int m : {1, 2, 9}) {
    const int p = std::min(m, 3);
    const Problem problem = Problem::model(rmopt_model_kohn_sham, m, p, 3.0);
    const Matrix x(m, p, problem.manifold().random_point(1));
    Matrix laplacian = 2 * identity(m);
    Matrix density(m, 1);
    for (int i = 0; i < m; ++i) {
      if (i > 0) laplacian(i, i - 1) = laplacian(i - 1, i) = -1;
      density(i, 0) = (x * transposed(x))(i, i);
    }
    double cost = 0;
    ok(rmopt_problem_evaluate(problem, x.values.data(), size_of(x.values), &cost, nullptr));
    EXPECT_NEAR(
        cost, dot(x.values, (laplacian * x).values) / 2 + 0.75 * dot(density.values, solved(laplacian, density).values),
        1e-13);
    int32_t passed = 0;
    const char* verdict = nullptr;
    ok(rmopt_problem_check_hessian(problem, nullptr, 0, 1, &passed, nullptr, &verdict));
    EXPECT_TRUE(passed) << verdict;
  }
}

TEST(Eigenspace, RefusesAMatrixThatIsNotSymmetricOrNotFinite) {
  rmopt_problem* problem = nullptr;
  EXPECT_EQ(
      refusal(rmopt_model_eigenspace(Vector{1, 2, 3, 4}.data(), 2, 1, &problem), RMOPT_INVALID_ARGUMENT, "(0, 1) is 3"),
      "");
  EXPECT_EQ(refusal(rmopt_model_eigenspace(Vector{1, 2, 2, NAN}.data(), 2, 1, &problem), RMOPT_INVALID_ARGUMENT,
                    "a[3] is NaN"),
            "");
}

TEST(ConjugateGradient, EveryRuleSolvesAQuadraticInAboutItsDimension) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 6, 1), diagonal_cost({1, 3, 10, 30, 100, 300}));
  for (const char* rule : {"hybrid", "polak_ribiere", "fletcher_reeves", "hestenes_stiefel", "dai_yuan"}) {
    const Solver solver(problem, "conjugate_gradient");
    solver.set("beta_rule", rule).set("wolfe_curvature", 1e-7).set("sufficient_decrease", 1e-8).set("tolerance", 1e-5);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << rule;
    EXPECT_LE(solver["iterations"], 8) << rule;
  }
}

TEST(GradientDescent, AConstantStepIsTheTextbookIteration) {
  const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, 2, 1), diagonal_cost({1, 2})), "gradient_descent");
  solver.set("step_rule", "constant");
  EXPECT_EQ(refusal(rmopt_solver_start(solver, nullptr, 0), RMOPT_INVALID_ARGUMENT, "step_size"), "");
  solver.set("step_size", 0.125).set("max_iterations", 3).start({1, 1}).run();
  EXPECT_EQ(solver.point(), (Vector{0.75 * 0.75 * 0.75, 0.125}));
}

TEST(GradientDescent, EverySearchedRuleConverges) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 4), diagonal_cost({1, 2, 3, 4}));
  for (const char* rule : {"adaptive", "fixed"}) {
    const Solver solver(problem, "gradient_descent");
    EXPECT_EQ(solver.set("step_rule", rule).set("line_search", "backtracking").set("contraction", 0.5).run(),
              RMOPT_CONVERGED);
    EXPECT_NEAR(solver["cost"], 1, 1e-14);
  }
}

// The ambient pairs of the fast memory are exact on a flat space, where it must match the plain recursion.
TEST(Lbfgs, BothMemoriesGiveTheSameIteratesOnAFlatSpace) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1), rosenbrock);
  const Solver fused(problem, "lbfgs");
  problem.set_preconditioner([](const double*, const double* v, double* out) {
    std::copy_n(v, 2, out);
    return RMOPT_CONTINUE;
  });
  const Solver plain(problem, "lbfgs");
  for (const Solver& solver : {fused, plain}) solver.set("memory", 3).set("max_iterations", 12).start({-1.2, 1}).run();
  EXPECT_LT(distance(fused.point(), plain.point()), 1e-8);
}

TEST(Lbfgs, ScalingTheColumnsHalvesTheWorkWhereTheirStiffnessDiffers) {
  constexpr int64_t kRows = 300;
  constexpr int64_t kCols = 12;
  Vector real(kRows);
  Vector complex(2 * kRows);
  double minimum = 0;
  for (int i = 0; i < kRows; ++i) {
    const int position = 2 * i;
    real[i] = complex[position] = complex[position + 1] = -100.0 / (i + 1);
    if (i < kCols) minimum += real[i];
  }
  for (const Problem& problem :
       {Problem(Manifold(rmopt_manifold_stiefel, kRows, kCols), diagonal_cost(real, kCols)),
        Problem(Manifold(rmopt_manifold_grassmann, kRows, kCols), diagonal_cost(real, kCols)),
        Problem(Manifold(rmopt_manifold_complex_stiefel, kRows, kCols), diagonal_cost(complex, kCols))}) {
    const Solver with(problem, "lbfgs");
    const Solver without(problem, "lbfgs");
    EXPECT_EQ(with.set("tolerance", 1e-8).run(), RMOPT_CONVERGED);
    EXPECT_EQ(without.set("tolerance", 1e-8).set("scaling", "scalar").run(), RMOPT_CONVERGED) << without.message();
    EXPECT_NEAR(with["cost"], minimum, 1e-11);
    EXPECT_LT(with["evaluations"], without["evaluations"] / 2);
  }
}

// With B = diag(b) and A = diag(b a), the generalised eigenvalues are the a, whatever b is.
TEST(SmoothSolvers, ScalingTheColumnsSavesWorkOnGeneralisedEigenvalues) {
  constexpr int64_t kRows = 200;
  constexpr int64_t kCols = 12;
  Vector b(kRows * kRows);
  Vector diagonal(kRows);
  double minimum = 0;
  for (int i = 0; i < kRows; ++i) {
    const double mass = std::pow(10.0, i % 5 - 2);
    b[i + i * kRows] = mass;
    diagonal[i] = -100.0 * mass / (i + 1);
    if (i < kCols) minimum -= 100.0 / (i + 1);
  }
  for (const auto create : {rmopt_manifold_generalised_stiefel, rmopt_manifold_generalised_grassmann}) {
    const Problem problem(Manifold(create, b.data(), kRows, kCols), diagonal_cost(diagonal, kCols));
    for (const auto& [algorithm, share] : {std::pair{"lbfgs", 0.5}, std::pair{"trust_region", 0.8}}) {
      const Solver with(problem, algorithm);
      const Solver without(problem, algorithm);
      EXPECT_EQ(with.set("tolerance", 1e-8).run(), RMOPT_CONVERGED);
      EXPECT_EQ(without.set("tolerance", 1e-8).set("scaling", "scalar").run(), RMOPT_CONVERGED);
      EXPECT_NEAR(with["cost"], minimum, 1e-10);
      EXPECT_LT(with["evaluations"], share * without["evaluations"]) << algorithm;
    }
  }
}

// Brockett's cost, with an offset that is constant on the manifold and so spreads the multipliers for nothing.
TEST(Lbfgs, MultipliersThatSayNothingOfTheStiffnessAreIgnored) {
  Vector weights;
  for (int j = 1; j <= 4; ++j) {
    for (int i = 0; i < 50; ++i) weights.push_back(j * (1000.0 + i));
  }
  const Problem problem(Manifold(rmopt_manifold_stiefel, 50, 4), diagonal_cost(weights));
  const Solver with(problem, "lbfgs");
  const Solver without(problem, "lbfgs");
  EXPECT_EQ(with.run(), RMOPT_CONVERGED);
  without.set("scaling", "scalar").run();
  EXPECT_EQ(with.point(), without.point());
}

TEST(TrustRegion, UsesAGivenHessian) {
  const Matrix& a = digits_covariance();
  const Problem problem(Manifold(rmopt_manifold_sphere, 64), trace_cost(-1 * a, 1));
  problem.set_hessian([product = trace_cost(-1 * a, 1)](const double*, const double* v, double* out) {
    product(v, out);
    return RMOPT_CONTINUE;
  });
  const Solver solver(problem, "trust_region");
  EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED);
  EXPECT_NEAR(solver["cost"], -eigen(a).values[0], 1e-11);
  EXPECT_EQ(solver["hessian_products"], solver["inner_iterations"]);
  EXPECT_LT(solver["evaluations"], 25);
}

// The lowest mode of a string of n beads, whose condition number grows as n².
TEST(LbfgsNewton, IsPickedForAHessianAndUsesItOnlyWhereGradientsAreSlow) {
  for (const int64_t n : {10, 3000}) {
    const Cost string = [n](const double* x, double* gradient) {
      double cost = 0;
      for (int64_t i = 0; i < n; ++i) {
        gradient[i] = 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < n ? x[i + 1] : 0);
        cost += x[i] * gradient[i] / 2;
      }
      return cost;
    };
    const Problem problem(Manifold(rmopt_manifold_sphere, n), string);
    problem.set_hessian(
        [string](const double*, const double* v, double* out) { return string(v, out), RMOPT_CONTINUE; });
    const Solver solver(problem, "auto");
    EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], 1 - std::cos(M_PI / static_cast<double>(n + 1)), 1e-13);
    EXPECT_EQ(solver["hessian_products"] > 0, n > 10);
  }
}

TEST(Threads, AForkedChildCanSolveAfterItsParentUsedThem) {
  const auto solve = [] {
    const Solver solver(Problem::model(rmopt_model_kohn_sham, 20000, 8, 10.0), "lbfgs");
    solver.set("threads", 2).set("max_iterations", 3).run();
    return solver["cost"];
  };
  const double cost = solve();
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(solve() == cost ? 0 : 1);
  }
  int status = -1;
  ASSERT_EQ(waitpid(child, &status, 0), child);
  EXPECT_EQ(status, 0);
}

}  // namespace
