// Jacobians by differences, the check of a Jacobian, and losses as a part of f.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/maps.hpp"

namespace {

using namespace fixtures;

Manifold space(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

Vector gradient_of(const Problem& problem, const Vector& x, double* cost = nullptr) {
  Vector gradient(x.size());
  double value = 0;
  ok(rmopt_problem_evaluate(problem, x.data(), size_of(x), cost != nullptr ? cost : &value, gradient.data()));
  return gradient;
}

// Row i is sin(x[i − 1]) + x[i]² − x[i + 1]. The entry on the diagonal comes in two halves.
Residuals chain(int64_t n, int* calls = nullptr) {
  const auto value = [=](const double* x, double* out) {
    for (int64_t i = 0; i < n; ++i)
      out[i] = (i > 0 ? std::sin(x[i - 1]) : 0) + x[i] * x[i] - (i + 1 < n ? x[i + 1] : 0);
    if (calls != nullptr) ++*calls;
  };
  const auto jacobian = [=](const double* x, const JacobianEntry& entry) {
    for (int64_t i = n - 1; i >= 0; --i) {
      entry(i, i, x[i]);
      if (i > 0) entry(i, i - 1, std::cos(x[i - 1]));
      if (i + 1 < n) entry(i, i + 1, -1);
      entry(i, i, x[i]);
    }
  };
  return {n, n, value, jacobian};
}

TEST(Map, EveryFormGivesTheSameGradient) {
  const Vector x = gaussian(30, 1, 1).values;
  const Vector exact = gradient_of(least_squares(space(30), chain(30)), x);
  for (const JacobianForm form : kJacobianForms) {
    EXPECT_LT(distance(gradient_of(least_squares(space(30), chain(30), form), x), exact), 1e-8 * norm(exact));
  }
}

TEST(Map, DifferencesOfABandTakeAFewCallsWhateverItsLength) {
  int calls = 0;
  gradient_of(least_squares(space(5000), chain(5000, &calls), JacobianForm::kSparseDifferences), Vector(5000, 0.7));
  EXPECT_EQ(calls, 1 + 2 * 3);
}

// The residual is sin((x − origin) / unit) + 2.
TEST(Map, DifferencesFindTheUnitOfAVariable) {
  struct Case {
    double x;
    double origin;
    double unit;
  };
  for (const Case c :
       {Case{3e-9, 0, 1e-8}, Case{1.7e9 + 1, 1.7e9, 5}, Case{1e-14, 0, 1}, Case{0, 0, 1e-7}, Case{0, 0, 1e6}}) {
    const Residuals wave{1, 1,
                         [c](const double* x, double* out) { out[0] = std::sin((x[0] - c.origin) / c.unit) + 2; }};
    const double angle = (c.x - c.origin) / c.unit;
    const double exact = (std::sin(angle) + 2) * std::cos(angle) / c.unit;
    EXPECT_NEAR(gradient_of(least_squares(space(1), wave, JacobianForm::kDifferences), {c.x})[0] / exact, 1, 1e-4)
        << c.x << " in units of " << c.unit;
  }
}

TEST(Map, DifferencesStayInsideABoxAndTurnAwayFromAnEdgeOfTheDomain) {
  double least = 1;
  const Residuals half_line{1, 1, [&](const double* x, double* out) {
                              least = std::min(least, x[0]);
                              out[0] = x[0] >= 1 ? std::exp(x[0]) : NAN;
                            }};
  const Problem problem = least_squares(space(1), half_line, JacobianForm::kDifferences);
  EXPECT_NEAR(gradient_of(problem, {1})[0], std::exp(2), 1e-7);
  const double lower = least = 1;
  const Handle<rmopt_constraint> box(rmopt_constraint_destroy, rmopt_constraint_box, &lower, nullptr, 1);
  ok(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, box));
  EXPECT_NEAR(gradient_of(problem, {1})[0], std::exp(2), 1e-7);
  EXPECT_EQ(least, 1);
}

TEST(Map, DifferencesAllowForSinglePrecision) {
  const Residuals coarse{1, 1, [](const double* x, double* out) { out[0] = std::exp(static_cast<float>(x[0])); }};
  EXPECT_NEAR(gradient_of(least_squares(space(1), coarse, JacobianForm::kDifferences), {0.7})[0], std::exp(1.4), 1e-3);
}

TEST(Map, TheCheckFindsOneWrongEntry) {
  Residuals wrong = chain(30);
  wrong.jacobian = [right = wrong.jacobian](const double* x, const JacobianEntry& entry) {
    right(x, [&](int64_t i, int64_t j, double value) { entry(i, j, i == 7 && j == 8 ? 0.99 * value : value); });
  };
  const Manifold sphere(rmopt_manifold_sphere, 30);
  for (const JacobianForm form : {JacobianForm::kDense, JacobianForm::kSparse, JacobianForm::kProducts}) {
    int32_t passed = 0;
    ok(rmopt_map_check_jacobian(map_of(chain(30), form), sphere, nullptr, 0, 1, &passed, nullptr, nullptr));
    EXPECT_EQ(passed, 1);
    ok(rmopt_map_check_jacobian(map_of(wrong, form), sphere, nullptr, 0, 1, &passed, nullptr, nullptr));
    EXPECT_EQ(passed, 0);
  }
}

// The groups (3, 4) and (0.3, 0.4) have z = 6.25 and 0.0625 at the scale 2.
TEST(Loss, EachHasItsFormulaAndItsGradient) {
  const std::pair<const char*, double> sums[] = {{"squared", 6.3125},
                                                 {"huber", 4.0625},
                                                 {"soft_l1", 2 * std::sqrt(7.25) + 2 * std::sqrt(1.0625) - 4},
                                                 {"cauchy", std::log(7.25 * 1.0625)},
                                                 {"arctan", std::atan(6.25) + std::atan(0.0625)}};
  const Vector x{3, 4, 0.3, 0.4};
  for (const auto& [name, sum] : sums) {
    const Problem problem =
        least_squares(space(4), linear_residuals(identity(4), Vector(4)), JacobianForm::kDense, name, 2, 2);
    double cost = 0;
    gradient_of(problem, x, &cost);
    EXPECT_NEAR(cost, 2 * sum, 1e-14) << name;
    int32_t passed = 0;
    ok(rmopt_problem_check_gradient(problem, x.data(), 4, 1, &passed, nullptr, nullptr));
    EXPECT_EQ(passed, 1) << name;
  }
}

TEST(Loss, ItAddsToAnObjectiveWhicheverComesFirst) {
  const Residuals to_three = linear_residuals(identity(1), {3});
  const auto square = [](const double* x, double* cost, double* gradient) {
    *cost = x[0] * x[0];
    if (gradient != nullptr) gradient[0] = 2 * x[0];
    return RMOPT_CONTINUE;
  };
  const Problem later = least_squares(space(1), to_three);
  later.set_objective(square);
  const Problem earlier(space(1));
  earlier.set_objective(square);
  ok(rmopt_problem_add_residuals(earlier, 0, map_of(to_three, JacobianForm::kDense), "squared", 1, 1));
  for (const Problem& problem : {later, earlier}) {
    const Solver solver(problem, "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
    EXPECT_NEAR(solver.point()[0], 1, 1e-7);
    rmopt_solver* refused = nullptr;
    EXPECT_EQ(refusal(rmopt_solver_create(problem, "levenberg_marquardt", &refused), RMOPT_UNSUPPORTED, "alone"), "");
  }
}

TEST(Loss, PartsThatDoNotFitAreRefused) {
  const Problem problem(space(4));
  const auto add = [&](int64_t n, const char* loss, int64_t group_size) {
    return rmopt_problem_add_residuals(problem, 0, map_of(chain(n), JacobianForm::kDense), loss, 1, group_size);
  };
  EXPECT_EQ(refusal(add(5, "huber", 1), RMOPT_INVALID_ARGUMENT, "takes 5 doubles"), "");
  EXPECT_EQ(refusal(add(4, "huber", 3), RMOPT_INVALID_ARGUMENT, "must divide"), "");
  EXPECT_EQ(refusal(add(4, "hubert", 1), RMOPT_UNKNOWN_NAME, "\"huber\""), "");
}

}  // namespace
