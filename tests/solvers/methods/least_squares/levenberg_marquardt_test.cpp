#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/maps.hpp"

namespace {

using namespace fixtures;

Manifold flat_space(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

Solver solver_by(const Problem& problem, const char* linear_solver = "auto") {
  const Solver solver(problem, "levenberg_marquardt");
  return solver.set("linear_solver", linear_solver);
}

Vector solution(const Solver& solver, const Vector& start) {
  EXPECT_EQ(solver.start(start).run(), RMOPT_CONVERGED) << solver.message();
  return solver.point();
}

// Calls body(form, linear solver) for every pair that can work together.
template <class Body>
void for_every_route(const Body& body) {
  for (const JacobianForm form : kJacobianForms) {
    for (const std::string linear_solver : linear_solvers()) {
      SCOPED_TRACE(linear_solver + ", form " + std::to_string(static_cast<int>(form)));
      if (form != JacobianForm::kProducts || linear_solver != "cholesky") body(form, linear_solver.c_str());
    }
  }
}

// Pairs of Rosenbrock's residuals times a factor, which vanish where every entry is 1.
Residuals rosenbrock(int64_t n, double factor = 1) {
  const auto value = [=](const double* x, double* out) {
    for (int64_t i = 0; i < n; i += 2)
      out[i] = factor * 10 * (x[i + 1] - x[i] * x[i]), out[i + 1] = factor * (1 - x[i]);
  };
  const auto jacobian = [=](const double* x, const JacobianEntry& entry) {
    for (int64_t i = 0; i < n; i += 2) {
      entry(i, i, -20 * factor * x[i]);
      entry(i, i + 1, 10 * factor);
      entry(i + 1, i, -factor);
    }
  };
  return {n, n, value, jacobian};
}

Vector rosenbrock_start(int64_t n) {
  Vector start(n, 1);
  for (int64_t i = 0; i < n; i += 2) start[i] = -1.2 - 0.01 * static_cast<double>(i % 50);
  return start;
}

TEST(LevenbergMarquardt, EveryRouteFollowsACurvedValley) {
  for_every_route([](JacobianForm form, const char* linear_solver) {
    const Solver solver = solver_by(least_squares(flat_space(20), rosenbrock(20), form), linear_solver);
    EXPECT_LT(distance(solution(solver, rosenbrock_start(20)), Vector(20, 1)), 1e-6);
    EXPECT_LT(solver["evaluations"], 80);
  });
}

TEST(LevenbergMarquardt, AutoPicksItAndSolvesALargeSparseProblem) {
  for (const JacobianForm form : {JacobianForm::kSparse, JacobianForm::kProducts, JacobianForm::kSparseDifferences}) {
    const Solver solver(least_squares(flat_space(20000), rosenbrock(20000), form), "auto");
    const char* name = nullptr;
    ok(rmopt_solver_get_algorithm(solver, &name));
    EXPECT_STREQ(name, "levenberg_marquardt");
    EXPECT_LT(distance(solution(solver, rosenbrock_start(20000)), Vector(20000, 1)), 1e-4);
  }
}

// Linear residuals need points that are their own arrays, as the l1 term does. The next test has a quotient.
TEST(LevenbergMarquardt, ItFindsAPlantedPointOnEveryManifold) {
  const Handle<rmopt_term> of_entries(rmopt_term_destroy, rmopt_term_l1, 1.0);
  for (const ManifoldCase& entry : manifold_cases()) {
    const Manifold manifold = entry.make();
    const int64_t n = manifold.size();
    if (n > 200 || rmopt_problem_add_term(Problem(manifold), RMOPT_WHOLE_POINT, of_entries, nullptr) != RMOPT_OK)
      continue;
    SCOPED_TRACE(entry.name);
    const Vector start = manifold.random_point(1);
    const Vector target = walk_from(manifold, start, 0.7);
    const Matrix a = gaussian(2 * n + 3, n, 2);
    const Residuals residuals = linear_residuals(a, (a * Matrix(n, 1, target)).values);
    for (const JacobianForm form : {JacobianForm::kSparse, JacobianForm::kProducts}) {
      for (const char* linear_solver : linear_solvers()) {
        const Solver solver = solver_by(least_squares(manifold, residuals, form), linear_solver);
        if (rmopt_solver_start(solver, start.data(), n) == RMOPT_UNSUPPORTED && linear_solver != std::string("qr"))
          continue;
        EXPECT_LE(distance(solution(solver, start), target), 1e-6 * norm(target)) << linear_solver;
      }
    }
  }
}

// The residuals are the entries of X Xᵀ less those of a projector, which no choice of basis changes.
TEST(LevenbergMarquardt, ItWorksOnAQuotient) {
  const Manifold grassmann(rmopt_manifold_grassmann, 6, 2);
  const Vector start = grassmann.random_point(1);
  const Matrix target(6, 2, walk_from(grassmann, start, 0.8));
  const Matrix projector = target * transposed(target);
  const auto value = [&](const double* x, double* out) {
    const Matrix basis(6, 2, Vector(x, x + 12));
    std::ranges::copy((basis * transposed(basis) - projector).values, out);
  };
  for (const char* linear_solver : linear_solvers()) {
    const Problem problem = least_squares(grassmann, {36, 12, value}, JacobianForm::kDifferences);
    EXPECT_LT(grassmann.distance(solution(solver_by(problem, linear_solver), start), target.values), 1e-7);
  }
}

// The normal equations would lose every digit.
TEST(LevenbergMarquardt, QrSolvesAPolynomialFitWhoseConditionIsAbove1e8) {
  Matrix powers(40, 13);
  for (int64_t k = 0; k < size_of(powers.values); ++k)
    powers.values[k] = std::pow(static_cast<double>(k % 40) / 39, k / 40);
  const Vector ones(13, 1);
  const Problem problem =
      least_squares(flat_space(13), linear_residuals(powers, (powers * Matrix(13, 1, ones)).values));
  EXPECT_LT(distance(solution(solver_by(problem), Vector(13)), ones), 1e-5);
}

TEST(LevenbergMarquardt, ARankDeficientJacobianLeavesThePointNearItsStart) {
  const Matrix left = gaussian(30, 5, 1);
  const Matrix a = left * gaussian(5, 8, 2);
  const Matrix b = gaussian(30, 1, 3);
  const Vector fitted = (left * solved(transposed(left) * left, transposed(left) * b)).values;
  for_every_route([&](JacobianForm form, const char* linear_solver) {
    const Problem problem = least_squares(flat_space(8), linear_residuals(a, b.values), form);
    const Vector x = solution(solver_by(problem, linear_solver), Vector(8, 1));
    EXPECT_LT(distance((a * Matrix(8, 1, x)).values, fitted), 1e-6);
    EXPECT_LT(norm(x), 100);
  });
}

TEST(LevenbergMarquardt, TheUnitsOfResidualsAndVariablesChangeNeitherTheAnswerNorTheWork) {
  const Solver plain = solver_by(least_squares(flat_space(2), rosenbrock(2)));
  solution(plain, {-1.2, 1});
  for (const double factor : {1e-100, 1e-8, 1e8, 1e100}) {
    const Solver solver = solver_by(least_squares(flat_space(2), rosenbrock(2, factor)));
    EXPECT_LT(distance(solution(solver, {-1.2, 1}), {1, 1}), 1e-7) << factor;
    EXPECT_NEAR(solver["evaluations"], plain["evaluations"], 2) << factor;
  }
  const auto uneven = [](const double* x, double* out) {
    rosenbrock(2).value(Vector{1e9 * x[0], 1e-9 * x[1]}.data(), out);
  };
  const Solver solver = solver_by(least_squares(flat_space(2), {2, 2, uneven}, JacobianForm::kDifferences));
  const Vector x = solution(solver, {-1.2e-9, 1e9});
  EXPECT_LT(distance({1e9 * x[0], 1e-9 * x[1]}, {1, 1}), 1e-6);
  EXPECT_NEAR(solver["evaluations"], plain["evaluations"], 5);
}

TEST(LevenbergMarquardt, WithBoundsItMeetsTheOptimalityConditionsAndNeverLeavesTheBox) {
  const Matrix a = gaussian(40, 25, 1);
  const Matrix b = 3 * gaussian(40, 1, 2);
  Vector lower(25, 0);
  Vector upper(25, 0.5);
  lower[3] = upper[3] = 0.25;
  Residuals residuals = linear_residuals(a, b.values);
  residuals.value = [&, inner = residuals.value](const double* x, double* out) {
    for (int j = 0; j < 25; ++j) ASSERT_TRUE(x[j] >= lower[j] && x[j] <= upper[j]) << x[j];
    inner(x, out);
  };
  const Handle<rmopt_constraint> box(rmopt_constraint_destroy, rmopt_constraint_box, lower.data(), upper.data(), 25);
  for_every_route([&](JacobianForm form, const char* linear_solver) {
    const Problem problem = least_squares(flat_space(25), residuals, form);
    ok(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, box));
    const Vector x = solution(solver_by(problem, linear_solver), Vector(25, 0.25));
    const Vector gradient = (transposed(a) * (a * Matrix(25, 1, x) - b)).values;
    for (int j = 0; j < 25; ++j) EXPECT_NEAR(std::clamp(x[j] - gradient[j], lower[j], upper[j]), x[j], 1e-5);
    EXPECT_GT(std::ranges::count(x, 0.0), 3);
  });
}

TEST(LevenbergMarquardt, ARobustLossIgnoresOutliersAndEndsWhereLbfgsDoes) {
  const Matrix a = gaussian(120, 4, 1);
  const Vector planted{1, -2, 3, 0.5};
  Matrix b = a * Matrix(4, 1, planted) + 0.01 * gaussian(120, 1, 2);
  for (int i = 0; i < 120; i += 10) b(i, 0) += 30;
  for (const char* loss : {"huber", "soft_l1", "cauchy"}) {
    const Problem problem =
        least_squares(flat_space(4), linear_residuals(a, b.values), JacobianForm::kDense, loss, 0.02, 2);
    const Solver solver = solver_by(problem);
    const Vector x = solution(solver, Vector(4));
    EXPECT_LT(distance(x, planted), 0.02) << loss;
    EXPECT_LT(distance(x, solution(Solver(problem, "lbfgs"), planted)), 1e-6) << loss;
    EXPECT_LT(solver["evaluations"], 40) << loss;
  }
}

TEST(LevenbergMarquardt, ResidualsOnSeveralBlocksAddUp) {
  const Manifold product = product_of({Manifold(rmopt_manifold_sphere, 3), flat_space(2)});
  for (const char* linear_solver : linear_solvers()) {
    const Problem problem(product);
    ok(rmopt_problem_add_residuals(problem, 1, map_of(rosenbrock(2), JacobianForm::kSparse), "squared", 1, 1));
    const Residuals pull = linear_residuals(identity(3), {0, 3, 4});
    ok(rmopt_problem_add_residuals(problem, 0, map_of(pull, JacobianForm::kDense), "huber", 1, 3));
    EXPECT_LT(distance(solution(solver_by(problem, linear_solver), {1, 0, 0, -1.2, 1}), {0, 0.6, 0.8, 1, 1}), 1e-6);
  }
}

// Freudenstein and Roth's equations have a local minimum, at which their square Jacobian must be singular.
TEST(LevenbergMarquardt, ItConvergesWhereTheResidualsStayLargeAndTheJacobianIsSingular) {
  const auto value = [](const double* x, double* out) {
    out[0] = x[0] - 13 + ((5 - x[1]) * x[1] - 2) * x[1];
    out[1] = x[0] - 29 + ((x[1] + 1) * x[1] - 14) * x[1];
  };
  const Problem problem = least_squares(flat_space(2), {2, 2, value}, JacobianForm::kDifferences);
  EXPECT_NEAR(solution(solver_by(problem), {15, -2})[1], (2 - std::sqrt(22)) / 3, 1e-6);
}

// From this start, a step that lowers the cost makes the rate so large that nothing depends on it.
TEST(LevenbergMarquardt, ARateDoesNotRunOffToAPlateau) {
  const auto value = [](const double* x, double* out) {
    for (int t = 1; t <= 8; ++t) out[t - 1] = x[0] * (1 - std::exp(-x[1] * t)) - 300 * (1 - std::exp(-0.5 * t));
  };
  const Problem problem = least_squares(flat_space(2), {8, 2, value}, JacobianForm::kDifferences);
  EXPECT_LT(distance(solution(solver_by(problem), {1, 1}), {300, 0.5}), 1e-4);
}

TEST(LevenbergMarquardt, ItBacksAwayFromPointsWithNoValueAndBlamesAWrongJacobian) {
  Residuals logarithm{1, 1, [](const double* x, double* out) { out[0] = std::log(x[0]) + 5; },
                      [](const double* x, const JacobianEntry& entry) { entry(0, 0, 1 / x[0]); }};
  EXPECT_NEAR(solution(solver_by(least_squares(flat_space(1), logarithm)), {10})[0], std::exp(-5), 1e-9);
  logarithm.jacobian = [](const double* x, const JacobianEntry& entry) { entry(0, 0, -1 / x[0]); };
  const Solver solver = solver_by(least_squares(flat_space(1), logarithm));
  EXPECT_EQ(solver.start({10}).run(), RMOPT_STALLED);
  EXPECT_NE(solver.message().find("wrong"), std::string::npos) << solver.message();
}

TEST(LevenbergMarquardt, NothingIsEvaluatedTwiceAtOnePoint) {
  std::set<Vector> valued;
  std::set<Vector> differentiated;
  const Residuals inner = rosenbrock(2);
  const auto value = [&](const double* x, double* out) {
    EXPECT_TRUE(valued.emplace(x, x + 2).second);
    inner.value(x, out);
  };
  const auto jacobian = [&](const double* x, const JacobianEntry& entry) {
    EXPECT_TRUE(differentiated.emplace(x, x + 2).second);
    inner.jacobian(x, entry);
  };
  const Solver solver = solver_by(least_squares(flat_space(2), {2, 2, value, jacobian}));
  solution(solver, {-1.2, 1});
  EXPECT_EQ(solver["evaluations"], valued.size());
  EXPECT_EQ(solver["iterations"] + 1, differentiated.size());
}

TEST(LevenbergMarquardt, StepsDoNotAllocateAndARunRepeatsOrResumesExactly) {
  for_every_route([](JacobianForm form, const char* linear_solver) {
    const Solver solver = solver_by(least_squares(flat_space(20), rosenbrock(20), form), linear_solver);
    const Vector start = rosenbrock_start(20);
    const Vector whole = solution(solver, start);
    solver.start(start);
    const int64_t before = allocation_count();
    while (solver.step() == RMOPT_RUNNING) {
    }
    EXPECT_EQ(allocation_count(), before);
    EXPECT_EQ(solver.point(), whole);
    EXPECT_EQ(solver.set("max_evaluations", 2).start(start).run(), RMOPT_MAX_EVALUATIONS);
    EXPECT_EQ(solver.set("max_evaluations", 1000).run(), RMOPT_CONVERGED);
    EXPECT_LT(distance(solver.point(), whole), 1e-6);
  });
}

}  // namespace
