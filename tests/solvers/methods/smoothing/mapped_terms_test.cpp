// Terms behind smooth maps, and the curvature that the inner solves use.
#include "fixtures/mapped_terms.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"

namespace {

using namespace fixtures;

// x + 2y, whose minimum on the unit circle is at −(1, 2) / √5 with the multiplier √5 / 2.
Problem slope_on_the_plane() {
  return sampled_problem(Manifold(rmopt_manifold_euclidean, 2, 1), Cost([](const double* x, double* gradient) {
                           gradient[0] = 1;
                           gradient[1] = 2;
                           return x[0] + 2 * x[1];
                         }));
}

SmoothMap squared_radius(double unit = 1) {
  return [unit](const double* x, double* values, double* jacobian) {
    values[0] = unit * (x[0] * x[0] + x[1] * x[1]);
    jacobian[0] = 2 * unit * x[0];
    jacobian[1] = 2 * unit * x[1];
  };
}

Vector lowest_on_the_circle() { return scaled(-1 / std::sqrt(5.0), {1, 2}); }

TEST(MappedTerms, AnEquationGivesItsMultiplierInAnyUnitAndFromWhereItsJacobianVanishes) {
  for (const double unit : {1e-9, 1.0, 1e9}) {
    for (const Vector& start : {Vector{0, 0}, Vector{1e-9, 0}, Vector{300, -40}}) {
      SCOPED_TRACE(testing::Message() << "unit " << unit << ", start " << start[0]);
      const Solver solver(with_mapped_term(slope_on_the_plane(), box_between({unit}, {unit}), 1, squared_radius(unit)),
                          "auto");
      ASSERT_EQ(solver.start(start).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(solver.point(), lowest_on_the_circle()), 1e-6);
      EXPECT_NEAR(solver.array("multiplier")[0] * unit, std::sqrt(5.0) / 2, 1e-5);
    }
  }
}

TEST(MappedTerms, ConstraintsThatCannotBeMetAreInfeasible) {
  const Problem negative = with_mapped_term(slope_on_the_plane(), box_between({}, {-1}), 1, squared_radius());
  const Problem apart = with_mapped_term(slope_on_the_plane(), box_between({}, {1}), 1, squared_radius());
  with_term(apart, box_between({2, 2}, {}));
  for (const Problem& problem : {negative, apart}) {
    const Solver solver(problem, "auto");
    EXPECT_EQ(solver.start({1, 3}).run(), RMOPT_INFEASIBLE) << solver.message();
    EXPECT_GE(solver["constraint_violation"], 1);
  }
}

TEST(MappedTerms, AMapWithNoValueShortensTheStepAndRefusesAStart) {
  const SmoothMap logarithms = [](const double* x, double* values, double* jacobian) {
    values[0] = std::log(x[0]) + std::log(x[1]);
    jacobian[0] = 1 / x[0];
    jacobian[1] = 1 / x[1];
  };
  const Solver solver(with_mapped_term(slope_on_the_plane(), box_between({std::log(2.0)}, {}), 1, logarithms), "auto");
  ASSERT_EQ(solver.start({30, 0.5}).run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {2, 1}), 1e-6);
  const Vector outside{-1, 1};
  EXPECT_EQ(refusal(rmopt_solver_start(solver, outside.data(), 2), RMOPT_NUMERICAL_FAILURE, "no value"), "");
}

// Above a weight of √5 / 2 the penalty is exact.
Problem penalised_circle() {
  return with_mapped_term(slope_on_the_plane(), shifted_by(make_term(rmopt_term_l1, 3.0), {1}), 1, squared_radius());
}

TEST(MappedTerms, TheSmoothingFamilyTakesThemAndNoOtherAlgorithmDoes) {
  for (const std::string& name : algorithm_names()) {
    SCOPED_TRACE(name);
    if (name != "auto" && name != "augmented_lagrangian" && !name.ends_with("smoothing")) {
      rmopt_solver* refused = nullptr;
      EXPECT_EQ(refusal(rmopt_solver_create(penalised_circle(), name.c_str(), &refused), RMOPT_UNSUPPORTED,
                        "use augmented_lagrangian"),
                "");
      continue;
    }
    const Solver solver(penalised_circle(), name);
    solver.set("max_iterations", 5000).start({1, -1}).run();
    EXPECT_LT(distance(solver.point(), lowest_on_the_circle()), name.ends_with("smoothing") ? 0.05 : 1e-6);
    int64_t count = 0;
    Vector corrected(2);
    EXPECT_EQ(refusal(rmopt_solver_get_array(solver, "corrected_point", corrected.data(), 2, &count), RMOPT_UNSUPPORTED,
                      "behind a map"),
              "");
  }
}

TEST(MappedTerms, AStepAllocatesNothing) {
  for (const char* inner : {"auto", "trust_region"}) {
    const Solver solver(with_mapped_term(penalised_circle(), box_between({}, {0.5}), 1, squared_radius()), "auto");
    solver.set("inner_algorithm", inner).set("max_iterations", 200).start({1, -1});
    const int64_t before = allocation_count();
    int32_t reason = RMOPT_RUNNING;
    while (reason == RMOPT_RUNNING) ASSERT_EQ(rmopt_solver_step(solver, &reason), RMOPT_OK);
    EXPECT_EQ(allocation_count(), before);
    EXPECT_EQ(reason, RMOPT_CONVERGED);
  }
}

// Σ dᵢ (xᵢ − 1)² / 2 + ‖x‖₁ / 2 has its minimum at 1 − 1 / (2 dᵢ).
TEST(InnerSolves, UseTheHessianAndThePreconditioner) {
  constexpr int kSize = 200;
  Vector d;
  Vector answer;
  for (int i = 0; i < kSize; ++i) {
    d.push_back(std::pow(1e4, i / (kSize - 1.0)));
    answer.push_back(1 - 0.5 / d[i]);
  }
  const Problem problem(Manifold(rmopt_manifold_euclidean, kSize, 1), [&](const double* x, double* gradient) {
    double cost = 0;
    for (int i = 0; i < kSize; ++i) {
      gradient[i] = d[i] * (x[i] - 1);
      cost += gradient[i] * (x[i] - 1) / 2;
    }
    return cost;
  });
  with_term(problem, make_term(rmopt_term_l1, 0.5));
  const auto solve = [&] {
    const Solver solver(problem, "augmented_lagrangian");
    EXPECT_EQ(solver.set("tolerance", 1e-7).start(Vector(kSize, 2)).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(distance(solver.point(), answer), 1e-6);
    return solver;
  };
  const Solver plain = solve();
  problem.set_hessian([&](const double* /*x*/, const double* v, double* product) {
    for (int i = 0; i < kSize; ++i) product[i] = d[i] * v[i];
    return 0;
  });
  const Solver newton = solve();
  EXPECT_LT(newton["evaluations"], plain["evaluations"] / 4);
  problem.set_preconditioner([&](const double* /*x*/, const double* v, double* out) {
    for (int i = 0; i < kSize; ++i) out[i] = v[i] / d[i];
    return 0;
  });
  EXPECT_LT(solve()["hessian_products"], newton["hessian_products"] / 4);
}

}  // namespace
