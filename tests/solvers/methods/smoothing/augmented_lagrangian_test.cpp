#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/terms.hpp"

namespace {

using namespace fixtures;

constexpr const char* kName = "augmented_lagrangian";

Manifold space(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }
TermHandle l1(double weight) { return make_term(rmopt_term_l1, weight); }

Cost linear(const Vector& c) {
  return [c](const double* x, double* gradient) {
    std::copy(c.begin(), c.end(), gradient);
    return dot(c, {x, x + c.size()});
  };
}

Cost distance_to(const Vector& target, double factor = 1) {
  return [=](const double* x, double* gradient) {
    double cost = 0;
    for (std::size_t i = 0; i < target.size(); ++i) {
      gradient[i] = factor * (x[i] - target[i]);
      cost += gradient[i] * (x[i] - target[i]) / 2;
    }
    return cost;
  };
}

// A quadratic on a Stiefel manifold with an ℓ1 term behind an operator, which every method of the family takes.
Problem analysis_problem(double cost_unit = 1, double operator_unit = 1) {
  const Matrix root = gaussian(8, 8, 1);
  const Problem problem =
      sampled_problem(Manifold(rmopt_manifold_stiefel, 8, 2), trace_cost(-cost_unit * (transposed(root) * root), 2));
  return with_term(problem, l1(2 * cost_unit / operator_unit), operator_of(operator_unit * gaussian(10, 16, 2)));
}

TEST(AugmentedLagrangian, EveryInnerSolverMeetsTheOptimalityConditions) {
  for (const char* inner : {"lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"}) {
    SCOPED_TRACE(inner);
    const Problem problem = analysis_problem();
    const Solver solver(problem, "auto");
    ASSERT_EQ(solver.set("inner_algorithm", inner).run(), RMOPT_CONVERGED) << solver.message();
    const Matrix a = gaussian(10, 16, 2);
    const Matrix root = gaussian(8, 8, 1);
    const Matrix x(8, 2, solver.point());
    const Vector y = solver.array("multiplier");
    const Vector z = solver.array("prox_point");
    EXPECT_LT(distance(times(a, x.values), z), 1e-6);
    EXPECT_GT(std::count(z.begin(), z.end(), 0.0), 0);
    for (int i = 0; i < 10; ++i)
      EXPECT_NEAR(y[i], z[i] == 0 ? std::clamp(y[i], -2.0, 2.0) : std::copysign(2, z[i]), 1e-9);
    const Matrix g = Matrix(8, 2, times(transposed(a), y)) - 2 * (transposed(root) * root * x);
    EXPECT_LT(norm((g - 0.5 * (x * (transposed(x) * g + transposed(g) * x))).values), 1e-5);
  }
}

TEST(AugmentedLagrangian, LinearEquationsOnASphereGiveTheEigenvalueOfTheNullSpace) {
  const Matrix b = gaussian(3, 12, 3);
  const Matrix projector = identity(12) - transposed(b) * solved(b * transposed(b), b);
  const Matrix root = gaussian(12, 12, 4);
  const Matrix c = transposed(root) * root;
  const Problem problem(Manifold(rmopt_manifold_sphere, 12), trace_cost(-1 * c, 1));
  const Solver solver(with_term(problem, box_between({0}, {0}), operator_of(b)), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver["cost"], -eigen(projector * c * projector).values[0], 1e-5);
  EXPECT_NEAR(solver["constraint_violation"], norm(times(b, solver.point())), 1e-14);
  EXPECT_LT(solver["constraint_violation"], 1e-7);
}

// A vertex with its multipliers is planted, so that it is the only minimiser.
TEST(AugmentedLagrangian, SolvesALinearProgramWhateverTheUnitsOfItsRows) {
  for (const double spread : {1.0, 3.0}) {
    Matrix a = gaussian(10, 25, 5);
    Vector c = times(transposed(a), gaussian(10, 1, 6).values);
    Vector vertex(25);
    for (int j = 0; j < 25; ++j) (j < 10 ? vertex[j] : c[j]) += 1 + 0.1 * j;
    for (int k = 0; k < 250; ++k) a.values[k] *= std::pow(spread, k % 10);
    const Vector b = times(a, vertex);
    const Problem problem = with_term(Problem(space(25), linear(c)), box_between({0}, {}));
    const Solver solver(with_term(problem, box_between(b, b), operator_of(a)), kName);
    EXPECT_EQ(solver.set("max_evaluations", 3000).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), vertex), 1e-4);
    const Vector y = solver.array("multiplier");
    const Matrix balance = Matrix(25, 1, c) + Matrix(25, 1, {y.begin(), y.begin() + 25}) +
                           transposed(a) * Matrix(10, 1, {y.begin() + 25, y.end()});
    EXPECT_LT(norm(balance.values), 1e-5);
  }
}

TEST(AugmentedLagrangian, WithNoSmoothPartBasisPursuitFindsTheSparseSolutionAtAnySize) {
  for (const double size : {1.0, 1e6}) {
    const Matrix a = gaussian(20, 40, 7);
    Vector sparse(40);
    sparse[3] = size, sparse[17] = -2 * size, sparse[30] = size / 2;
    const Vector b = times(a, sparse);
    // A heavy norm of Ax − b is an exact penalty, whose weight must not loosen the test.
    for (const TermHandle& fit : {box_between(b, b), shifted_by(l1(1e5), b)}) {
      const Solver solver(with_term(with_term(Problem(space(40)), l1(1)), fit, operator_of(a)), kName);
      EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(solver.point(), sparse), 1e-6 * size);
    }
  }
}

TEST(AugmentedLagrangian, EachBlockOfAProductGetsTheProxOfItsOwnTerms) {
  const Manifold manifold = product_of({space(3), Manifold(rmopt_manifold_complex_euclidean, 2, 1), space(2)});
  const Problem problem(manifold, distance_to({0.5, -1.5, 4, 3, 4, 0.3, 0.4, -3, 9}));
  ok(rmopt_problem_add_term(problem, 0, make_term(rmopt_term_mcp, 1.0, 3.0), nullptr));
  ok(rmopt_problem_add_term(problem, 1, l1(1), nullptr));
  ok(rmopt_problem_add_term(problem, 2, l1(1), nullptr));
  ok(rmopt_problem_add_term(problem, 2, box_between({-5}, {5}), nullptr));
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {0, -0.75, 4, 2.4, 3.2, 0, 0, -2, 5}), 1e-6);
}

TEST(AugmentedLagrangian, RiemannianGradientsGiveTheSameAnswerInAnotherMetric) {
  for (const int32_t riemannian : {0, 1}) {
    // Σ (x − 6 log x) + 2‖x‖₁ is least at x = 2. The Riemannian gradient is x² times the Euclidean one.
    const Problem problem(Manifold(rmopt_manifold_spd, 1), [=](const double* x, double* gradient) {
      *gradient = (1 - 6 / *x) * (riemannian != 0 ? *x * *x : 1);
      return *x - 6 * std::log(*x);
    });
    ok(rmopt_problem_set_riemannian_derivatives(problem, riemannian));
    const Solver solver(with_term(problem, l1(2)), kName);
    EXPECT_EQ(solver.start({1e-4}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver.point()[0], 2, 1e-6);
  }
}

TEST(AugmentedLagrangian, AConcaveCostInABoxIsNotTakenForUnbounded) {
  Vector diagonal(10, -1);
  diagonal[9] = -1e4;
  const Solver solver(with_term(Problem(space(10), diagonal_cost(diagonal)), box_between({-1}, {1})), kName);
  EXPECT_EQ(solver.set("initial_smoothing", 10.0).run(), RMOPT_CONVERGED) << solver.message();
  for (const double entry : solver.point()) EXPECT_NEAR(std::abs(entry), 1, 1e-6);
}

TEST(AugmentedLagrangian, AnUnboundedProblemEndsAsSuch) {
  for (const TermHandle& term : {box_between({0}, {}), l1(0.5)}) {
    const Solver solver(with_term(Problem(space(2), linear({-1, 0.25})), term), kName);
    EXPECT_EQ(solver.run(), RMOPT_UNBOUNDED) << solver.message();
  }
}

TEST(AugmentedLagrangian, ConstraintsThatCannotBeMetEndAsInfeasibleAtTheLeastViolation) {
  // No unit vector of length 4 has all its entries above 1/2.
  for (const double gap : {0.3, 1e-5}) {
    const Problem problem(Manifold(rmopt_manifold_sphere, 4), diagonal_cost({1, 2, 3, 4}));
    const Solver solver(with_term(problem, box_between({0.5 + gap}, {})), kName);
    EXPECT_EQ(solver.run(), RMOPT_INFEASIBLE) << solver.message();
    EXPECT_NEAR(solver["constraint_violation"] / gap, 2, 1e-3);
  }
  const Vector b{1, 3};
  const Solver solver(with_term(Problem(space(1)), box_between(b, b), operator_of({2, 1, {1, 1}})), kName);
  EXPECT_EQ(solver.run(), RMOPT_INFEASIBLE) << solver.message();
  EXPECT_NEAR(solver.point()[0], 2, 1e-6);
}

TEST(AugmentedLagrangian, ConstraintsThatAreHardToMeetAreNotCalledInfeasible) {
  const Problem cap(Manifold(rmopt_manifold_sphere, 4), diagonal_cost({1, 2, 3, 4}));
  const Solver narrow(with_term(cap, box_between({0.5 - 1e-4}, {})), kName);
  EXPECT_EQ(narrow.run(), RMOPT_CONVERGED) << narrow.message();
  // Nearly parallel planes, which meet far from the start.
  const Vector b{0, 1};
  const Solver far(
      with_term(Problem(space(2), distance_to({0, 0})), box_between(b, b), operator_of({2, 2, {1, 1, 1, 1.001}})),
      kName);
  EXPECT_EQ(far.run(), RMOPT_CONVERGED) << far.message();
  EXPECT_NEAR(far.point()[1], 1000, 0.1);
}

// Their multipliers are far larger than the gradient, and only a very small μ brings them there.
TEST(AugmentedLagrangian, NearlyParallelPlanesInALargeSpaceAreFollowedToWhereTheyMeet) {
  constexpr double kAngle = 1e-5;
  for (uint64_t seed = 0; seed < 8; ++seed) {
    const Matrix directions = gaussian(2, 300, seed);
    const Matrix a = Matrix(2, 2, {1, 1, 0, kAngle}) * directions;
    const Vector b{0, 1};
    const Matrix shares = solved(directions * transposed(directions), Matrix(2, 1, {0, 1 / kAngle}));
    const Vector answer = (transposed(directions) * shares).values;
    const Solver solver(with_term(Problem(space(300), distance_to(Vector(300))), box_between(b, b), operator_of(a)),
                        kName);
    solver.set("max_evaluations", 5000).run();
    EXPECT_LT(distance(solver.point(), answer), 2e-3 * norm(answer)) << solver.message();
  }
}

TEST(AugmentedLagrangian, ACostThatDragsThePointToTheEdgeOfASimplexDoesNotHideTheFeasiblePoints) {
  const Problem problem(Manifold(rmopt_manifold_simplex, 4), linear({1, 2, 3, 4}));
  const Solver solver(with_term(problem, box_between({1e-3}, {})), kName);
  for (int seed = 0; seed < 8; ++seed) {
    EXPECT_EQ(solver.set("seed", seed).start({}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], 1.006, 1e-6);
  }
}

TEST(AugmentedLagrangian, AHugeFirstGradientDoesNotMakeTheTermVanishInRounding) {
  const Problem problem(space(1), [](const double* x, double* gradient) {
    *gradient = 20 * std::sinh(20 * (*x - 1));
    return std::cosh(20 * (*x - 1));
  });
  with_term(problem, l1(10));
  for (const char* algorithm : {kName, "smoothing"}) {
    const Solver solver(problem, algorithm);
    solver.start({3}).run();
    EXPECT_NEAR(solver.point()[0], 1 - std::asinh(0.5) / 20, 1e-6) << algorithm;
  }
}

TEST(AugmentedLagrangian, AStartAtTheSolutionConvergesAtOnce) {
  const Solver solver(with_term(Problem(space(2), distance_to({1, 2})), box_between({0}, {})), kName);
  EXPECT_EQ(solver.start({1, 2}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_EQ(solver["iterations"], 0);
}

TEST(AugmentedLagrangian, ToleranceZeroEndsByItselfNearTheRounding) {
  const Solver solver(analysis_problem(), kName);
  EXPECT_EQ(solver.set("tolerance", 0.0).run(), RMOPT_STALLED) << solver.message();
  EXPECT_LT(solver["stationarity"], 1e-10);
  EXPECT_LT(solver["evaluations"], 10000);
}

TEST(AugmentedLagrangian, AUsersTermMayHaveADomain) {
  const auto value = [](const double* y, int64_t, double* out, void*) -> int32_t {
    return *out = *y < 1 ? HUGE_VAL : *y, 0;
  };
  const auto prox = [](const double* y, int64_t, double step, double* out, void*) -> int32_t {
    return *out = std::max(*y - step, 1.0), 0;
  };
  const Problem problem(space(1), distance_to({-3}));
  const Solver solver(with_term(problem, make_term(rmopt_term_custom, +value, +prox, 0.0, nullptr)), kName);
  EXPECT_EQ(solver.start({5}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_NEAR(solver["cost"], 9, 1e-6);
}

class OnEveryManifold : public testing::TestWithParam<ManifoldCase> {};

// The term is 0 at the target and nowhere else, so it pins the point there against f.
TEST_P(OnEveryManifold, AnExactPenaltyOrAConstraintFindsAPlantedPoint) {
  const Manifold manifold = GetParam().make();
  const Vector target = manifold.random_point(1);
  const Vector start = manifold.apply(rmopt_manifold_retract, target, scaled(0.3, manifold.random_tangent(target, 2)));
  for (const TermHandle& term : {shifted_by(l1(10), target), box_between(target, target)}) {
    const Problem problem = planted_problem(GetParam(), manifold, start);
    const bool is_quotient = rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, nullptr) == RMOPT_UNSUPPORTED;
    if (is_quotient &&
        rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, make_term(rmopt_term_l2, 1e-3), nullptr) != RMOPT_OK) {
      GTEST_SKIP() << rmopt_last_error();
    }
    const Solver solver(problem, kName);
    EXPECT_EQ(solver.start(start).run(), RMOPT_CONVERGED) << solver.message();
    if (is_quotient) return;
    EXPECT_LT(distance(solver.point(), target), 1e-6 * (1 + norm(target)));
  }
}

INSTANTIATE_TEST_SUITE_P(Typical, OnEveryManifold, testing::ValuesIn(typical_manifold_cases()),
                         [](const auto& entry) { return entry.param.name; });

// What the run loop promises, now with a term and an operator.
class WithTerms : public testing::TestWithParam<const char*> {};

TEST_P(WithTerms, TheUnitsOfTheCostAndTheOperatorChangeNothing) {
  const Solver plain(analysis_problem(), GetParam());
  const int32_t reason = plain.set("max_iterations", 1000).run();
  for (const auto& [cost_unit, operator_unit] : {std::pair{1e-200, 1.0}, {1e200, 1.0}, {1e-9, 1e20}, {1e9, 1e-20}}) {
    SCOPED_TRACE(cost_unit);
    const Solver solver(analysis_problem(cost_unit, operator_unit), GetParam());
    EXPECT_EQ(solver.set("max_iterations", 1000).run(), reason) << solver.message();
    EXPECT_NEAR(solver["iterations"], plain["iterations"], 0.25 * plain["iterations"]);
    EXPECT_NEAR(solver["cost"] / cost_unit, plain["cost"], 1e-4);
    EXPECT_LT(distance(scaled(operator_unit / cost_unit, solver.array("multiplier")), plain.array("multiplier")), 0.05);
  }
}

TEST_P(WithTerms, ARunInterruptedAtEveryEvaluationOrRepeatedIsTheSame) {
  const Solver whole(analysis_problem(), GetParam());
  whole.set("max_iterations", 60).run();
  const Vector costs = whole.history("cost");
  const Solver rationed(analysis_problem(), GetParam());
  rationed.set("max_iterations", 60);
  // A step that is interrupted may be taken again from its beginning, so each ration allows for a few.
  for (int limit = 12; limit < 2000 && rationed.set("max_evaluations", limit).run() == RMOPT_MAX_EVALUATIONS;)
    limit += 1 + limit % 7;
  EXPECT_EQ(rationed.history("cost"), costs);
  whole.start({}).run();
  EXPECT_EQ(whole.history("cost"), costs);
}

TEST_P(WithTerms, AStepAllocatesNothing) {
  const Problem problem =
      with_term(analysis_problem(), make_term(rmopt_term_nuclear, 1.0, 4, 4), operator_of(gaussian(16, 16, 8)));
  const Solver solver(problem, GetParam());
  solver.start({});
  const int64_t before = allocation_count();
  for (int k = 0; k < 40; ++k) ASSERT_EQ(rmopt_solver_step(solver, nullptr), RMOPT_OK);
  EXPECT_EQ(allocation_count(), before);
}

TEST_P(WithTerms, AWrongGradientGetsTheBlame) {
  const Cost wrong = [right = diagonal_cost({1, 2, 3})](const double* x, double* gradient) {
    const double cost = right(x, gradient);
    for (int i = 0; i < 3; ++i) gradient[i] = -gradient[i];
    return cost;
  };
  const Solver solver(with_term(sampled_problem(Manifold(rmopt_manifold_sphere, 3), wrong), l1(0.1)), GetParam());
  EXPECT_EQ(solver.start({0.48, 0.6, 0.64}).run(), RMOPT_STALLED) << solver.message();
  EXPECT_NE(solver.message().find("gradient is wrong"), std::string::npos) << solver.message();
}

INSTANTIATE_TEST_SUITE_P(Family, WithTerms, testing::Values(kName, "smoothing", "stochastic_smoothing"),
                         [](const auto& name) { return std::string(name.param); });

TEST(AugmentedLagrangian, ANewSmoothingOrMultiplierCostsNoSecondEvaluation) {
  for (const char* algorithm : {kName, "smoothing"}) {
    std::set<Vector> seen;
    const Problem problem(space(3), [&, cost = distance_to({0.5, 2, -3})](const double* x, double* gradient) {
      seen.emplace(x, x + 3);
      return cost(x, gradient);
    });
    const Solver solver(with_term(problem, l1(1)), algorithm);
    solver.set("max_iterations", 10).run();
    EXPECT_EQ(solver["evaluations"], static_cast<double>(seen.size()));
  }
}

}  // namespace
