// Saddles among terms, bounds and constraints, and violations that are small beside the point.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/constraints.hpp"
#include "fixtures/mapped_terms.hpp"
#include "fixtures/maps.hpp"

namespace {

using namespace fixtures;

Manifold flat_space(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

// slope · x + xᵀAx / 2 + ‖x‖⁴ / 4. Along a free eigenvector of A with the value −1 it falls to −1/4.
Cost quartic_bowl(const Matrix& a, double slope = 0) {
  return [=](const double* x, double* gradient) {
    double square = 0;
    for (int64_t i = 0; i < a.rows; ++i) square += x[i] * x[i];
    double cost = square * square / 4;
    for (int64_t i = 0; i < a.rows; ++i) {
      double product = 0;
      for (int64_t j = 0; j < a.rows; ++j) product += a(i, j) * x[j];
      gradient[i] = slope + product + square * x[i];
      cost += x[i] * (slope + product / 2);
    }
    return cost;
  };
}

// Each has the origin as a stationary point at which x ≥ 0 costs nothing to first order, and x < 0 is barred or dear.
std::vector<Solver> solvers_on_the_orthant(const Matrix& a) {
  const Problem bounded = within(Set::box({0}, {HUGE_VAL}), Problem(flat_space(a.rows), quartic_bowl(a)));
  const Problem boxed = with_term(Problem(flat_space(a.rows), quartic_bowl(a)), box_between({0}, {}));
  const Problem penalised = with_l1(20, Problem(flat_space(a.rows), quartic_bowl(a, -20)));
  return {Solver(bounded, "auto"),   Solver(bounded, "block_mm"),
          Solver(boxed, "auto"),     Solver(boxed, "augmented_lagrangian").set("inner_algorithm", "lbfgs"),
          Solver(penalised, "auto"), Solver(penalised, "proximal_gradient")};
}

// The most negative eigenvector leaves the orthant both ways, and the way down lies on one of its edges.
TEST(Saddles, WeakBoundsAndKinksDoNotHideTheWayDown) {
  for (int64_t n = 2; n <= 6; ++n) {
    Matrix a = gaussian(n, n, n);
    for (double& entry : a.values) entry = 2 + std::abs(entry);
    a = a + transposed(a);
    a(n / 2, n / 2) = -1;
    for (const Solver& solver : solvers_on_the_orthant(a)) {
      EXPECT_EQ(solver.start(Vector(n, 0)).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(solver["cost"], -0.25, 1e-6) << n;
      EXPECT_NEAR(solver.point()[n / 2], 1, 1e-6);
    }
  }
}

TEST(Saddles, NegativeCurvatureThatLeadsOnlyOutOfBoundsIsNoSaddle) {
  for (const Solver& solver : solvers_on_the_orthant({2, 2, {1, 5, 5, 1}})) {
    EXPECT_EQ(solver.start({0, 0}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(norm(solver.point()), 1e-9);
  }
}

// The height of a point outside a ball and above a cone, from a start in a plane of symmetry, which is also a bound.
// In that plane the top of the ball is the lowest point, and only the curvature of the ball leads away from it.
TEST(Saddles, TheCurvatureOfAConstraintCountsAndLeavingAllocatesNothing) {
  for (const double radius : {0.01, 2.0, 300.0}) {
    for (const char* inner : {"auto", "lbfgs"}) {
      const Problem problem(flat_space(2), linear_cost({0, 1}));
      with_mapped_term(problem, box_between({radius * radius, 0}, {}), 2,
                       [](const double* x, double* values, double* jacobian) {
                         values[0] = x[0] * x[0] + x[1] * x[1];
                         values[1] = x[1] * x[1] - x[0] * x[0];
                         jacobian[0] = 2 * x[0], jacobian[2] = 2 * x[1];
                         jacobian[1] = -2 * x[0], jacobian[3] = 2 * x[1];
                       });
      const Solver solver(with_term(problem, box_between({0}, {})), "auto");
      solver.set("inner_algorithm", inner).set("max_iterations", 900).start({0, 1.5 * radius});
      const int64_t before = allocation_count();
      int32_t reason = RMOPT_RUNNING;
      while (reason == RMOPT_RUNNING) ASSERT_EQ(rmopt_solver_step(solver, &reason), RMOPT_OK);
      EXPECT_EQ(allocation_count(), before);
      EXPECT_EQ(reason, RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(solver["cost"] / radius, std::sqrt(0.5), 1e-6) << radius << inner;
    }
  }
}

TEST(Saddles, AnEigenvectorThatMeetsTheConstraintsOnASphereIsLeftForTheLeast) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 5), diagonal_cost({1, 2, 3, 4, 5}));
  const Solver solver(with_term(problem, box_between({0}, {0}), operator_of({1, 5, {1, 0, 0, 0, 0}})), "auto");
  EXPECT_EQ(solver.start({0, 0, 0, 1, 0}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(std::abs(solver.point()[1]), 1, 1e-9);
}

// The Gauss-Newton model of x² - 1 is level at 0, which is its maximum.
TEST(Saddles, AFitLeavesAPointOfSymmetryWhereItsResidualsCurveDown) {
  const Residuals residuals{2, 2, [](const double* x, double* out) { out[0] = x[0] * x[0] - 1, out[1] = x[1] - 1; },
                            [](const double* x, const JacobianEntry& entry) { entry(0, 0, 2 * x[0]), entry(1, 1, 1); }};
  for (const JacobianForm form : kJacobianForms) {
    const Problem free = least_squares(flat_space(2), residuals, form);
    const Problem bounded = within(Set::box({-5, -5}, {0, 5}), least_squares(flat_space(2), residuals, form));
    for (const Problem& problem : {free, bounded}) {
      const Solver solver(problem, "levenberg_marquardt");
      EXPECT_EQ(solver.start({0, 3}).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(std::abs(solver.point()[0]), 1, 1e-7);
    }
  }
}

// One entry is so large that an accurate point could still be far outside the rows of the others.
TEST(Violations, BoundsAndLinearRowsAreMetInTheirOwnUnitBesideAHugeEntry) {
  for (uint64_t seed = 0; seed < 6; ++seed) {
    Vector target = scaled(1e4, gaussian(5, 1, seed).values);
    target[0] = 1e8;
    Matrix a = 1e3 * gaussian(2, 5, 10 + seed);
    a(0, 0) = a(1, 0) = 0;
    const Problem problem(flat_space(5), [&](const double* x, double* gradient) {
      double cost = 0;
      for (int i = 0; i < 5; ++i) cost += std::pow(gradient[i] = x[i] - target[i], 2) / 2;
      return cost;
    });
    with_term(with_term(problem, box_between({-3e3}, {})), box_between({1, 2}, {1, 2}), operator_of(a));
    for (const char* inner : {"auto", "lbfgs"}) {
      const Solver solver(problem, "auto");
      EXPECT_EQ(solver.set("inner_algorithm", inner).start(target).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(times(a, solver.point()), {1, 2}), 1e-6);
      for (const double entry : solver.point()) EXPECT_GT(entry, -3e3 - 1e-6);
    }
  }
}

// Between y ≥ 0 and y ≤ (1 − x)³ both are all but met, with huge multipliers, long before the tip at (1, 0).
TEST(Violations, ACuspIsNotCalledConvergedShortOfItsTip) {
  const Problem problem = with_term(Problem(flat_space(2), linear_cost({-1, 0})), box_between({0}, {}));
  with_mapped_term(problem, box_between({0}, {}), 1, [](const double* x, double* values, double* jacobian) {
    values[0] = std::pow(1 - x[0], 3) - x[1];
    jacobian[0] = -3 * std::pow(1 - x[0], 2);
    jacobian[1] = -1;
  });
  const Solver solver(problem, "auto");
  solver.start({0.1, 0.2}).run();
  EXPECT_NEAR(solver.point()[0], 1, 1e-5) << solver.message();
}

}  // namespace
