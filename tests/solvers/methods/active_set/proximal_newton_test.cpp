#include <algorithm>

#include "fixtures/allocations.hpp"
#include "fixtures/constraints.hpp"
#include "fixtures/terms.hpp"
#include "solvers/methods/active_set/scaled_fit.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kUnknowns = 20;

// With and without the Hessian, over no, six and ten decades.
void for_each_problem(const std::function<void(const ScaledFit&, const Problem&)>& body) {
  for (const double decades : {0.0, 6.0, 10.0}) {
    for (const bool has_hessian : {false, true}) {
      SCOPED_TRACE(testing::Message() << decades << " decades, Hessian " << has_hessian);
      const ScaledFit fit(kUnknowns, decades, 1);
      const Problem problem = fit.problem();
      if (has_hessian) {
        problem.set_hessian([&](const double*, const double* v, double* out) {
          const Vector product = times(transposed(fit.a), times(fit.a, Vector(v, v + fit.n)));
          std::copy(product.begin(), product.end(), out);
          return RMOPT_CONTINUE;
        });
      }
      body(fit, problem);
    }
  }
}

TEST(ProximalNewton, SolvesLassosWhoseColumnsSpanTenDecades) {
  for_each_problem([](const ScaledFit& fit, const Problem& problem) {
    Vector weights = scaled(3, fit.scales);
    weights[2] = 0;
    const Solver solver(with_term(problem, make_term(rmopt_term_weighted_l1, weights.data(), fit.n)),
                        "proximal_newton");
    const Vector x = fit.solve(solver);
    const Vector g = fit.gradient(x);
    const Vector multiplier = solver.array("multiplier");
    EXPECT_GT(std::count(x.begin(), x.end(), 0.0), 0);
    EXPECT_EQ(solver.array("prox_point"), x);
    for (int64_t j = 0; j < fit.n; ++j) {
      EXPECT_LT(l1_residual(x[j], g[j], weights[j]), 1e-11 * fit.scales[j]) << j;
      EXPECT_EQ(l1_residual(x[j], -multiplier[j], weights[j]), 0) << j;
      EXPECT_NEAR(multiplier[j], -g[j], 1e-11 * fit.scales[j]) << j;
    }
  });
}

TEST(ProximalNewton, SolvesThemWithAShiftedAndScaledElasticNet) {
  for_each_problem([](const ScaledFit& fit, const Problem& problem) {
    Vector shift(fit.n);
    for (int64_t j = 0; j < fit.n; ++j) shift[j] = 0.1 / fit.scales[j];
    const TermHandle net = make_term(rmopt_term_scaled, make_term(rmopt_term_elastic_net, 1.0, 1e-3), 2.0);
    const Vector x = fit.solve(Solver(with_term(problem, shifted_by(net, shift)), "proximal_newton"));
    const Vector g = fit.gradient(x);
    for (int64_t j = 0; j < fit.n; ++j) {
      const double offset = x[j] - shift[j];
      EXPECT_LT(l1_residual(offset, g[j] + 2e-3 * offset, 2), 1e-11 * (1 + fit.scales[j])) << j;
    }
  });
}

TEST(ProximalNewton, SolvesThemWithGroups) {
  constexpr double kWeight = 12;
  for_each_problem([&](const ScaledFit& fit, const Problem& problem) {
    const Vector x =
        fit.solve(Solver(with_term(problem, make_term(rmopt_term_group_rows, kWeight, 10, 2)), "proximal_newton"));
    const Vector g = fit.gradient(x);
    int zero_rows = 0;
    for (int64_t row = 0; row < 10; ++row) {
      const double length = std::hypot(x[row], x[row + 10]);
      zero_rows += length == 0 ? 1 : 0;
      EXPECT_TRUE(length > 0 || std::hypot(g[row], g[row + 10]) <= kWeight) << row;
      for (int64_t j = row; j < fit.n && length > 0; j += 10) {
        EXPECT_NEAR(g[j], -kWeight * x[j] / length, 1e-10 * (1 + fit.scales[j])) << j;
      }
    }
    EXPECT_GT(zero_rows, 0);
  });
}

// tr XᵀHX for a free particle on a ring of length 50. It does not allocate.
Problem compressed_modes(int64_t n, int64_t p, const TermHandle& term) {
  const double stiffness = std::pow(static_cast<double>(n) / 50, 2);
  const Cost energy = [=](const double* x, double* gradient) {
    double cost = 0;
    for (int64_t k = 0; k < n * p; ++k) {
      const int64_t top = k / n * n;
      gradient[k] = stiffness * (2 * x[k] - x[top + (k + 1) % n] - x[top + (k + n - 1) % n]);
      cost += x[k] * gradient[k] / 2;
    }
    return cost;
  };
  return with_term(Problem(Manifold(rmopt_manifold_stiefel, n, p), energy), term);
}

// The multiplier is a subgradient at the prox point, which is at x, and it balances the gradient on Stiefel.
void expect_stationary_with_l1(const Solver& solver, int64_t p, double weight, double tolerance) {
  const Vector z = solver.array("prox_point");
  const Vector multiplier = solver.array("multiplier");
  const int64_t n = size_of(z) / p;
  const Matrix x(n, p, solver.point());
  const Matrix force = Matrix(n, p, solver.array("gradient")) + Matrix(n, p, multiplier);
  const Matrix normal = transposed(x) * force;
  EXPECT_LT(norm((force - 0.5 * (x * (normal + transposed(normal)))).values), tolerance);
  EXPECT_LT(distance(z, x.values), tolerance);
  EXPECT_GT(std::count(z.begin(), z.end(), 0.0), n * p / 4);
  for (int64_t k = 0; k < n * p; ++k) ASSERT_EQ(l1_residual(z[k], -multiplier[k], weight), 0) << k;
}

TEST(ProximalNewton, FindsCompressedModes) {
  for (const int64_t p : {4, 12}) {
    const Solver solver(compressed_modes(256, p, make_term(rmopt_term_l1, 0.2)), "auto");
    EXPECT_EQ(solver.set("tolerance", 1e-8).set("max_iterations", 3000).run(), RMOPT_CONVERGED) << solver.message();
    expect_stationary_with_l1(solver, p, 0.2, 1e-8);
  }
}

// A proximal gradient method needs over ten thousand iterations here.
TEST(ProximalNewton, FinishesCompressedModesSuperlinearlyWithoutAHessian) {
  const Solver solver(compressed_modes(1024, 4, make_term(rmopt_term_l1, 0.3)), "proximal_newton");
  EXPECT_EQ(solver.set("tolerance", 1e-4).set("max_iterations", 1500).run(), RMOPT_CONVERGED) << solver.message();
  const double coarse = solver["iterations"];
  EXPECT_EQ(solver.set("tolerance", 1e-9).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LE(solver["iterations"], coarse + 30);
  expect_stationary_with_l1(solver, 4, 0.3, 1e-9);
}

TEST(ProximalNewton, OpensWithTheStepsOfProximalGradientOnACurvedManifold) {
  const Problem problem =
      Problem::model(rmopt_model_sparse_pca_covariance, digits_covariance().values.data(), 64, 5, 5.0);
  const Solver newton(problem, "proximal_newton");
  const Solver plain(problem, "proximal_gradient");
  for (const Solver& solver : {newton, plain}) solver.set("max_iterations", 10).run();
  EXPECT_EQ(newton.point(), plain.point());
  EXPECT_EQ(newton["inner_iterations"], plain["inner_iterations"]);
  const Vector z = newton.array("prox_point");
  EXPECT_EQ(newton["free_entries"], size_of(z) - std::count(z.begin(), z.end(), 0.0));
}

TEST(ProximalNewton, AnInterruptedRunGoesOnBitForBit) {
  const Problem problem = compressed_modes(64, 3, make_term(rmopt_term_l1, 0.2));
  const Solver whole(problem, "proximal_newton");
  EXPECT_EQ(whole.set("tolerance", 1e-9).run(), RMOPT_CONVERGED);
  const Solver broken(problem, "proximal_newton");
  broken.set("tolerance", 1e-9);
  for (int limit = 3; broken.set("max_evaluations", limit).run() == RMOPT_MAX_EVALUATIONS; limit += 1 + limit / 4) {
    ASSERT_LT(limit, 100000);
  }
  EXPECT_EQ(broken.point(), whole.point());
}

TEST(ProximalNewton, FinishesSparsePcaSuperlinearly) {
  const Solver solver(Problem::model(rmopt_model_sparse_pca_covariance, digits_covariance().values.data(), 64, 5, 5.0),
                      "proximal_newton");
  EXPECT_EQ(solver.set("tolerance", 1e-4).run(), RMOPT_CONVERGED);
  const double coarse = solver["iterations"];
  EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LE(solver["iterations"], coarse + 4);
  EXPECT_LT(solver["cost"], -542.348);
  expect_stationary_with_l1(solver, 5, 5, 1e-10);
}

TEST(ProximalNewton, AgreesWithProximalGradientOnGroupsOfRowsOnStiefel) {
  const Problem problem =
      with_term(Problem(Manifold(rmopt_manifold_stiefel, 64, 3), trace_cost(-1 * digits_covariance(), 3)),
                make_term(rmopt_term_group_rows, 10.0, 64, 3));
  const Solver newton(problem, "proximal_newton");
  EXPECT_EQ(newton.set("tolerance", 1e-9).run(), RMOPT_CONVERGED) << newton.message();
  const Solver plain(problem, "proximal_gradient");
  EXPECT_EQ(plain.set("tolerance", 1e-7).start(newton.point()).run(), RMOPT_CONVERGED);
  EXPECT_EQ(plain["iterations"], 0);
}

TEST(ProximalNewton, TakesATermOnOneBlockAndASetOnAnother) {
  const Manifold plane(rmopt_manifold_euclidean, 2, 1);
  const Problem problem(Manifold(rmopt_manifold_power, plane, 3), [](const double* x, double* gradient) {
    double cost = 0;
    for (int i = 0; i < 6; ++i) cost += std::pow(gradient[i] = x[i] - (i % 2 == 0 ? 0.5 : 3), 2) / 2;
    return cost;
  });
  with_l1(2, with_l1(1, within(Set::box({1}, {2}), problem, 1), 2), 0);
  EXPECT_EQ(pick_of_auto(problem), "proximal_newton");
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.set("tolerance", 1e-12).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {0, 1, 1, 2, 0, 2}), 1e-12);
  EXPECT_LT(distance(solver.array("multiplier"), {0.5, 1, 0.5, 2}), 1e-12);
}

TEST(ProximalNewton, LeavesOtherTermsToTheOtherMethods) {
  const ScaledFit fit(kUnknowns, 0, 1);
  EXPECT_EQ(pick_of_auto(with_term(fit.problem(), make_term(rmopt_term_linf, 1.0))), "proximal_gradient");
  EXPECT_EQ(pick_of_auto(with_l1(1, within(Set::box({0}, {1}), fit.problem()))), "block_mm");
  EXPECT_EQ(pick_of_auto(with_l1(1, Problem(Manifold(rmopt_manifold_spd, 2), diagonal_cost({1, 2}, 2)))),
            "proximal_gradient");
}

TEST(ProximalNewton, UnderAutoTheOptionsOfProximalGradientCanBeRead) {
  const Solver solver(with_l1(1, ScaledFit(kUnknowns, 0, 1).problem()), "auto");
  int64_t momentum = 0;
  ok(rmopt_solver_get_int(solver, "momentum", &momentum));
  EXPECT_EQ(momentum, 1);
  EXPECT_EQ(rmopt_solver_get_int(solver, "moment", &momentum), RMOPT_UNKNOWN_NAME);
}

TEST(ProximalNewton, AStepDoesNotAllocate) {
  for (const TermHandle& term : {make_term(rmopt_term_l1, 0.2), make_term(rmopt_term_group_rows, 0.2, 128, 8)}) {
    const Solver solver(compressed_modes(128, 8, term), "proximal_newton");
    ok(rmopt_solver_start(solver, nullptr, 0));
    const int64_t before = allocation_count();
    for (int k = 0; k < 300; ++k) solver.step();
    EXPECT_EQ(allocation_count(), before);
  }
}

}  // namespace
