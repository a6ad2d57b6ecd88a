// Each answer is held against the optimality conditions, with every entry in its own unit.
#include <algorithm>
#include <numeric>

#include "fixtures/constraints.hpp"
#include "solvers/methods/active_set/scaled_fit.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kEntries = 20;

void for_each_fit(const std::function<void(const ScaledFit&)>& body) {
  for (const double decades : {0.0, 6.0, 10.0}) {
    for (const uint64_t seed : {1, 2, 3}) {
      SCOPED_TRACE(testing::Message() << decades << " decades, seed " << seed);
      body(ScaledFit(kEntries, decades, seed));
    }
  }
}

// The gradient of the nonzero entry with the smallest column has the least rounding.
int64_t softest_nonzero(const ScaledFit& fit, const Vector& x) {
  int64_t best = -1;
  for (int64_t j = 0; j < fit.n; ++j) {
    if (x[j] != 0 && (best < 0 || fit.scales[j] < fit.scales[best])) best = j;
  }
  return best;
}

TEST(ProjectedLbfgs, SolvesNonnegativeFitsWhoseColumnsSpanTenDecades) {
  for_each_fit([](const ScaledFit& fit) {
    const Vector x = fit.solve(Solver(within(Set::box({0}, {HUGE_VAL}), fit.problem()), "projected_lbfgs"));
    const Vector g = fit.gradient(x);
    EXPECT_GT(std::count(x.begin(), x.end(), 0.0), 0);
    for (int64_t j = 0; j < fit.n; ++j) {
      EXPECT_GE(x[j], 0);
      EXPECT_LT(x[j] > 0 ? std::abs(g[j]) : -g[j], 1e-11 * fit.scales[j]) << j;
    }
  });
}

TEST(ProjectedLbfgs, SolvesThemOnASimplex) {
  for_each_fit([](const ScaledFit& fit) {
    const Vector x = fit.solve(Solver(within(Set(rmopt_constraint_simplex, 2.0), fit.problem()), "projected_lbfgs"));
    const Vector g = fit.gradient(x);
    const double level = g[softest_nonzero(fit, x)];
    EXPECT_NEAR(std::accumulate(x.begin(), x.end(), 0.0), 2, 1e-14);
    for (int64_t j = 0; j < fit.n; ++j) {
      EXPECT_GE(x[j], 0);
      EXPECT_LT(x[j] > 0 ? std::abs(g[j] - level) : level - g[j], 1e-10 * (1 + fit.scales[j])) << j;
    }
  });
}

TEST(ProjectedLbfgs, SolvesThemInAnL1Ball) {
  for_each_fit([](const ScaledFit& fit) {
    const Vector x = fit.solve(Solver(within(Set(rmopt_constraint_l1_ball, 0.5), fit.problem()), "projected_lbfgs"));
    const Vector g = fit.gradient(x);
    const double weight = std::abs(g[softest_nonzero(fit, x)]);
    double sum = 0;
    for (int64_t j = 0; j < fit.n; ++j) {
      sum += std::abs(x[j]);
      EXPECT_LT(l1_residual(x[j], g[j], weight), 1e-10 * (1 + fit.scales[j])) << j;
    }
    EXPECT_NEAR(sum, 0.5, 1e-14);
  });
}

TEST(ProjectedLbfgs, SolvesThemInABall) {
  for_each_fit([](const ScaledFit& fit) {
    const Vector x = fit.solve(Solver(within(Set::ball(Vector(fit.n), 0.3), fit.problem()), "projected_lbfgs"));
    const Vector g = fit.gradient(x);
    const auto top = std::max_element(x.begin(), x.end(), [](double a, double b) { return a * a < b * b; }) - x.begin();
    const double multiplier = -g[top] / x[top];
    EXPECT_NEAR(norm(x), 0.3, 1e-14);
    EXPECT_GT(multiplier, 0);
    for (int64_t j = 0; j < fit.n; ++j) EXPECT_LT(std::abs(g[j] + multiplier * x[j]), 1e-10 * (1 + fit.scales[j])) << j;
  });
}

TEST(ProjectedLbfgs, NeverCallsTheObjectiveOutsideTheSet) {
  const ScaledFit fit(kEntries, 2, 4);
  const Manifold space(rmopt_manifold_euclidean, kEntries, 1);
  for (const Set& set : {Set::box({-0.05}, {0.1}), Set(rmopt_constraint_simplex, 1.0),
                         Set(rmopt_constraint_l1_ball, 0.5), Set::ball(Vector(kEntries, 0.1), 0.2)}) {
    double worst = 0;
    const Problem problem(space, [&, cost = fit.cost()](const double* x, double* gradient) {
      double violation = 0;
      ok(rmopt_constraint_violation(set, space, x, kEntries, &violation));
      worst = std::max(worst, violation);
      return cost(x, gradient);
    });
    const Solver solver(within(set, problem), "projected_lbfgs");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LE(worst, 1e-12);
  }
}

TEST(ProjectedLbfgs, BoundsThatAreNeverTouchedCostNoCalls) {
  const ScaledFit fit(kEntries, 1, 5);
  const auto calls = [](const Solver& solver) {
    EXPECT_EQ(solver.set("tolerance", 1e-8).start(Vector(kEntries)).run(), RMOPT_CONVERGED);
    return solver["evaluations"];
  };
  EXPECT_LE(calls(Solver(within(Set::box({-100}, {100}), fit.problem()), "projected_lbfgs")),
            1.1 * calls(Solver(fit.problem(), "lbfgs")));
}

TEST(ProjectedLbfgs, ASetOfOnePointConvergesAtOnce) {
  const ScaledFit fit(kEntries, 0, 6);
  for (const Set& set : {Set::box({1}, {1}), Set(rmopt_constraint_simplex, 0.0), Set(rmopt_constraint_l1_ball, 0.0),
                         Set::ball(Vector(kEntries, 1), 0)}) {
    const Solver solver(within(set, fit.problem()), "projected_lbfgs");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver["iterations"], 0);
  }
}

// |x − target|² / 2 on a box, a sphere, a simplex and SPD(2), whose minimum is the projection of each part.
Problem mixed_product() {
  const Manifold plane(rmopt_manifold_euclidean, 2, 1);
  const Manifold sphere(rmopt_manifold_sphere, 2);
  const Manifold positive(rmopt_manifold_spd, 2);
  const std::array<rmopt_manifold*, 4> factors{plane, sphere, plane, positive};
  const Problem problem(Manifold(rmopt_manifold_product, factors.data(), 4), [](const double* x, double* gradient) {
    static constexpr std::array<double, 10> kTarget{2, 0.5, 3, 4, 0.5, 1, 2, 1, 1, 3};
    double cost = 0;
    for (int i = 0; i < 10; ++i) cost += std::pow(gradient[i] = x[i] - kTarget[i], 2) / 2;
    return cost;
  });
  return within(Set(rmopt_constraint_simplex, 1.0), within(Set::box({0}, {1}), problem, 0), 2);
}

TEST(ProjectedLbfgs, TakesSetsOnSomeFactorsOfAnyProduct) {
  EXPECT_EQ(pick_of_auto(mixed_product()), "projected_lbfgs");
  const Solver solver(mixed_product(), "auto");
  EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {1, 0.5, 0.6, 0.8, 0.25, 0.75, 2, 1, 1, 3}), 1e-9);
}

TEST(ProjectedLbfgs, AnInterruptedRunGoesOnBitForBit) {
  const ScaledFit fit(kEntries, 6, 7);
  const Problem problem = within(Set::box({0}, {HUGE_VAL}), fit.problem());
  const Solver whole(problem, "projected_lbfgs");
  const Solver pieces(problem, "projected_lbfgs");
  for (const Solver* solver : {&whole, &pieces}) solver->set("tolerance", 1e-7).start(Vector(kEntries));
  EXPECT_EQ(whole.run(), RMOPT_CONVERGED);
  // No search here takes as many as seven calls.
  for (int calls = 7; calls < 5000 && pieces.set("max_evaluations", calls).run() == RMOPT_MAX_EVALUATIONS;) calls += 7;
  EXPECT_EQ(pieces.point(), whole.point());
}

TEST(ProjectedLbfgs, LeavesAUsersChoicesForBlocksToBlockMm) {
  const Problem problem = mixed_product();
  ok(rmopt_problem_set_block_surrogate(problem, 0, "prox_linear"));
  EXPECT_EQ(pick_of_auto(problem), "block_mm");
}

}  // namespace
