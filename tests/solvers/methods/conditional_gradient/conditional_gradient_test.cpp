// The iterations themselves, and how they meet sets, products and a user's callbacks.
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures/allocations.hpp"
#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

constexpr const char* kAlgorithms[] = {"conditional_gradient", "accelerated_conditional_gradient"};
constexpr const char* kRules[] = {"armijo", "adaptive", "diminishing"};

// factor · |x − target|² / 2.
Cost distance_cost(const Vector& target, double factor = 1) {
  return [=](const double* x, double* gradient) {
    double sum = 0;
    for (int64_t i = 0; i < size_of(target); ++i)
      sum += (gradient[i] = factor * (x[i] - target[i])) * (x[i] - target[i]);
    return sum / 2;
  };
}

const Manifold kSpace(rmopt_manifold_euclidean, 4, 1);
const Vector kTarget{0.61, 0.47, -0.5, 0.22};
const Vector kNearestInSimplex{0.51, 0.37, 0, 0.12};
const Vector kStart{0.1, 0.2, 0.3, 0.4};

Problem on_simplex(double factor = 1) {
  return within(Set(rmopt_constraint_simplex, 1.0), Problem(kSpace, distance_cost(kTarget, factor)));
}

Matrix lowest_vertex(const double* gradient) {
  Matrix vertex(4, 1);
  vertex(std::min_element(gradient, gradient + 4) - gradient, 0) = 1;
  return vertex;
}

Matrix gradient_at(const Matrix& x) { return x - Matrix(4, 1, kTarget); }

TEST(ConditionalGradient, EachRuleTakesTheStepsOfAlgorithm1) {
  for (const std::string rule : kRules) {
    const Solver solver(on_simplex(), "conditional_gradient");
    solver.set("step_rule", rule.c_str()).set("lipschitz", 1.5).set("contraction", 0.5).set("safeguard", 0);
    solver.start(kStart);
    Matrix x(4, 1, kStart);
    for (int k = 0; k < 25; ++k) {
      const Matrix d = lowest_vertex(gradient_at(x).values.data()) - x;
      const double theta = dot(gradient_at(x).values, d.values);
      const double square = dot(d.values, d.values);
      ASSERT_NEAR(solver["gap"], -theta, 1e-13) << rule << k;
      double step = rule == "adaptive" ? std::min(-theta / (1.5 * square), 1.0) : 2.0 / (k + 2);
      if (rule == "armijo") {
        for (step = 1; step * theta + step * step * square / 2 > 0.1 * step * theta;) step /= 2;
      }
      x = x + step * d;
      solver.step();
      ASSERT_LT(distance(solver.point(), x.values), 1e-13) << rule << k;
    }
  }
}

TEST(ConditionalGradient, MomentumTakesTheStepsOfAlgorithm3) {
  const Solver solver(on_simplex(), "accelerated_conditional_gradient");
  solver.set("step_rule", "diminishing").set("safeguard", 0).start(kStart);
  Matrix x(4, 1, kStart);
  Matrix p = x;
  Matrix beta(4, 1);
  for (int k = 0; k < 40; ++k) {
    const double tau = 2.0 / (k + 3);
    beta = (1 - tau) * beta + tau * gradient_at(x + tau * (p - x));
    p = lowest_vertex(beta.values.data());
    x = x + 2.0 / (k + 2) * (p - x);
    solver.step();
    ASSERT_LT(distance(solver.point(), x.values), 1e-13) << k;
  }
}

TEST(ConditionalGradient, EveryRuleConvergesThroughFeasiblePointsFromAStartOutside) {
  const std::pair<Set, Vector> answers[] = {
      {Set(rmopt_constraint_simplex, 1.0), kNearestInSimplex},
      {Set(rmopt_constraint_l1_ball, 0.68), {0.31, 0.17, -0.2, 0}},
      {Set::box({-0.1}, {0.5}), {0.5, 0.47, -0.1, 0.22}},
      {Set::ball(Vector(4), 0.5), scaled(0.5 / norm(kTarget), kTarget)},
  };
  for (const auto& [set, answer] : answers) {
    for (const char* algorithm : kAlgorithms) {
      for (const char* rule : kRules) {
        const Solver solver(within(set, Problem(kSpace, distance_cost(kTarget))), algorithm);
        solver.set("step_rule", rule).set("keep_history", 2).start({3, -2, 5, 1});
        EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << algorithm << rule << solver.message();
        EXPECT_LT(distance(solver.point(), answer), 1e-7) << algorithm << rule;
        for (const double outside : solver.history("feasibility")) ASSERT_LE(outside, 1e-12);
      }
    }
  }
}

TEST(ConditionalGradient, TheUnitOfTheCostDoesNotMatter) {
  for (const double factor : {1e-200, 1e-9, 1e9, 1e200}) {
    const Solver solver(on_simplex(factor), "conditional_gradient");
    EXPECT_NEAR(solver.start(kStart)["gap"] / factor, 0.207 + 0.51, 1e-12);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), kNearestInSimplex), 1e-7);
  }
}

TEST(ConditionalGradient, AnExactGapWithinItsToleranceIsConvergence) {
  const Solver solver(on_simplex(), "conditional_gradient");
  EXPECT_EQ(solver.set("gap_tolerance", 1e-2).start(kStart).run(), RMOPT_CONVERGED);
  const Vector gaps = solver.history("gap");
  EXPECT_LE(gaps.back(), 1e-2);
  EXPECT_GT(*std::min_element(gaps.begin(), gaps.end() - 1), 1e-2);
}

TEST(ConditionalGradient, AHugeCurvatureAtTheStartDoesNotPassForConvergence) {
  const Cost cost = [](const double* x, double* gradient) {
    *gradient = std::sinh(*x - 1);
    return std::cosh(*x - 1);
  };
  for (const double start : {50.0, 600.0}) {
    const Solver solver(within(Set::box({-20}, {700}), Problem(Manifold(rmopt_manifold_euclidean, 1, 1), cost)),
                        "conditional_gradient");
    EXPECT_EQ(solver.start({start}).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver.point()[0], 1, 1e-6);
  }
}

TEST(ConditionalGradient, ACostMayBeUndefinedOnTheEdgeOfItsSet) {
  const Cost barrier = [](const double* x, double* gradient) {
    double sum = 0;
    for (int i = 0; i < 4; ++i) {
      gradient[i] = -(i + 1) / x[i];
      sum -= (i + 1) * std::log(x[i]);
    }
    return sum;
  };
  for (const char* rule : kRules) {
    const Solver solver(within(Set(rmopt_constraint_simplex, 1.0), Problem(kSpace, barrier)), "conditional_gradient");
    EXPECT_EQ(solver.set("step_rule", rule).start(Vector(4, 0.25)).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), {0.1, 0.2, 0.3, 0.4}), 1e-7);
  }
}

// The hard costs of the other algorithms live on unbounded manifolds, which these take only with a set.
TEST(ConditionalGradient, HardCostsInsideAWideSetReachTheirMinima) {
  const Cost huber = [](const double* x, double* gradient) {
    *gradient = std::clamp(*x, -1.0, 1.0);
    return *gradient * (*x - *gradient / 2);
  };
  const Cost undefined_below_zero = [](const double* x, double* gradient) {
    *gradient = 1 - 1 / *x;
    return *x - std::log(*x);
  };
  const Cost log_det = [](const double* x, double* gradient) {
    const double det = x[0] * x[3] - x[1] * x[2];
    for (int i = 0; i < 4; ++i) gradient[i] = i % 3 == 0 ? 1 - 1000 * x[3 - i] / det : 1000 * x[3 - i] / det;
    return x[0] + x[3] - 1000 * std::log(det);
  };
  const Manifold line(rmopt_manifold_euclidean, 1, 1);
  const Set interval = Set::box({-70}, {300});
  const Vector identity{1, 0, 0, 1};
  const std::tuple<Problem, Vector, Vector> cases[] = {
      {within(interval, Problem(line, huber)), {100}, {0}},
      {within(interval, Problem(line, undefined_below_zero)), {10}, {1}},
      {within(Set::ball(identity, 15), Problem(Manifold(rmopt_manifold_spd, 2), log_det)), identity,
       scaled(1000, identity)},
  };
  for (const auto& [problem, start, answer] : cases) {
    for (const char* algorithm : kAlgorithms) {
      for (const char* rule : kRules) {
        const Solver solver(problem, algorithm);
        EXPECT_EQ(solver.set("step_rule", rule).start(start).run(), RMOPT_CONVERGED)
            << algorithm << rule << solver.message();
        EXPECT_LT(distance(solver.point(), answer), 1e-6 * std::max(norm(answer), 1.0)) << algorithm << rule;
      }
    }
  }
}

// A simplex, a box with an ℓ1 term, a ball on a sphere, and a free sphere.
Problem on_four_blocks() {
  const Manifold sphere(rmopt_manifold_sphere, 3);
  rmopt_manifold* const factors[] = {kSpace, kSpace, sphere, sphere};
  Vector target = kTarget;
  target.insert(target.end(), {2, 0.7, 0.1, -0.6, 1, 0, 0, 0, 3, 4});
  const Problem problem(Manifold(rmopt_manifold_product, factors, 4), distance_cost(target));
  within(Set(rmopt_constraint_simplex, 1.0), problem, 0);
  within(Set::box({-1}, {1}), with_l1(0.25, problem, 1), 1);
  return within(Set::ball({0, 0, 1}, 0.5), problem, 2);
}

TEST(ConditionalGradient, EachBlockKeepsToItsOwnSet) {
  Vector answer = kNearestInSimplex;
  answer.insert(answer.end(), {1, 0.45, 0, -0.35, std::sin(0.5), 0, std::cos(0.5), 0, 0.6, 0.8});
  for (const char* algorithm : kAlgorithms) {
    const Solver solver(on_four_blocks(), algorithm);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), answer), 1e-6);
    EXPECT_EQ(solver.array("prox_point")[2], 0);
  }
}

TEST(ConditionalGradient, AStepWithSetsAndTermsAllocatesNothing) {
  for (const char* algorithm : kAlgorithms) {
    const Solver solver(on_four_blocks(), algorithm);
    solver.set("shortest_step", 0.2).start({});
    const int64_t before = allocation_count();
    for (int k = 0; k < 30; ++k) rmopt_solver_step(solver, nullptr);
    EXPECT_EQ(allocation_count(), before);
    EXPECT_EQ(solver["restricted"], 1);
  }
}

int32_t simplex_violation(const double* x, double* violation, void* /*user*/) {
  *violation = std::max(-*std::min_element(x, x + 4), std::abs(x[0] + x[1] + x[2] + x[3] - 1));
  return RMOPT_CONTINUE;
}

int32_t simplex_oracle(const double* /*x*/, const double* gradient, double* y, void* /*user*/) {
  y[std::min_element(gradient, gradient + 4) - gradient] = 1;
  return RMOPT_CONTINUE;
}

TEST(ConditionalGradient, ASetWithOnlyAnOracleGivesTheSameRunAndRefusesAStartOutside) {
  const Set set(rmopt_constraint_custom, simplex_violation, nullptr, simplex_oracle, nullptr);
  const Solver own(within(set, Problem(kSpace, distance_cost(kTarget))), "conditional_gradient");
  const Solver standard(on_simplex(), "conditional_gradient");
  own.set("max_iterations", 6).start(kStart).run();
  standard.set("max_iterations", 6).set("safeguard", 0).start(kStart).run();
  EXPECT_EQ(own.point(), standard.point());
  EXPECT_EQ(refusal(rmopt_solver_start(own, kTarget.data(), 4), RMOPT_INVALID_ARGUMENT, "outside"), "");
}

TEST(ConditionalGradient, AUsersOracleSeesTheTrueGradient) {
  const Problem problem = on_simplex(1e200);
  const auto oracle = [](const double* x, const double* gradient, double* y, void* calls) {
    ++*static_cast<int*>(calls);
    EXPECT_NEAR(gradient[0] / 1e200, x[0] - kTarget[0], 1e-14);
    return simplex_oracle(x, gradient, y, nullptr);
  };
  int calls = 0;
  ok(rmopt_problem_set_oracle(problem, RMOPT_WHOLE_POINT, oracle, &calls));
  const Solver solver(problem, "conditional_gradient");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
  EXPECT_GT(calls, solver["iterations"]);
  EXPECT_LT(distance(solver.point(), kNearestInSimplex), 1e-7);
}

TEST(ConditionalGradient, AnOracleThatUnderstatesTheGapCannotClaimConvergence) {
  const Problem problem = on_simplex();
  const auto stay = [](const double* x, const double*, double* y, void*) -> int32_t {
    std::copy(x, x + 4, y);
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_oracle(problem, RMOPT_WHOLE_POINT, stay, nullptr));
  const Solver solver(problem, "conditional_gradient");
  EXPECT_EQ(solver.set("gap_tolerance", 1e-7).set("safeguard", 0).start(kStart).run(), RMOPT_SMALL_CHANGE);
  EXPECT_EQ(solver.set("safeguard", 1).run(), RMOPT_CONVERGED);
  EXPECT_LT(distance(solver.point(), kNearestInSimplex), 1e-6);
}

TEST(ConditionalGradient, AnOracleThatLeavesTheSetOrFailsIsBlamed) {
  const std::pair<rmopt_oracle_fn, const char*> faults[] = {
      {[](const double*, const double*, double*, void*) -> int32_t { return RMOPT_CONTINUE; }, "outside the simplex"},
      {[](const double*, const double*, double*, void*) -> int32_t { return -3; }, "oracle"},
  };
  for (const auto& [oracle, words] : faults) {
    const Problem problem = on_simplex();
    ok(rmopt_problem_set_oracle(problem, 0, oracle, nullptr));
    EXPECT_EQ(refusal(rmopt_solver_run(Solver(problem, "conditional_gradient"), nullptr), RMOPT_CALLBACK_FAILED, words),
              "");
  }
}

}  // namespace
