#include <gtest/gtest.h>

#include <cmath>

#include "capi/handles.hpp"
#include "fixtures/algorithms.hpp"

namespace {

using namespace fixtures;
using Reference = Handle<rmopt_reference>;

constexpr auto kDestroy = rmopt_reference_destroy;

struct Case {
  Reference reference;
  double value;      // At (3, 4).
  double curvature;  // There, along the second entry.
};

std::vector<Case> cases() {
  const int64_t entries[] = {1, 1};
  return {{{kDestroy, rmopt_reference_quadratic}, 12.5, 1},
          {{kDestroy, rmopt_reference_quartic}, 625.0 / 4 + 12.5, 26 + 2 * 16},
          {{kDestroy, rmopt_reference_power, 1.0}, 125.0 / 3 + 12.5, 6 + 16.0 / 5},
          {{kDestroy, rmopt_reference_log_barrier, nullptr, 0, 0.0}, -std::log(12), 1.0 / 16},
          {{kDestroy, rmopt_reference_log_barrier, &entries[0], 2, 2.0}, 25 - std::log(4), 2 + 1.0 / 16},
          {{kDestroy, rmopt_reference_entropy}, 3 * std::log(3) + 4 * std::log(4), 0.25}};
}

double value_at(const Reference& reference, const Vector& x, double* gradient = nullptr) {
  double value = 0;
  ok(rmopt_reference_evaluate(reference, x.data(), size_of(x), &value, gradient));
  return value;
}

double distance_from(const Reference& reference, const Vector& y, const Vector& x) {
  double result = 0;
  ok(rmopt_reference_distance(reference, y.data(), x.data(), size_of(x), &result));
  return result;
}

TEST(Reference, ValueGradientAndDistanceFollowTheFormula) {
  for (const auto& [reference, value, curvature] : cases()) {
    Vector gradient(2);
    EXPECT_NEAR(value_at(reference, {3, 4}, gradient.data()), value, 1e-13);
    EXPECT_NEAR(gradient[0], (value_at(reference, {3.00001, 4}) - value_at(reference, {2.99999, 4})) / 2e-5, 1e-7);
    EXPECT_NEAR(gradient[1], (value_at(reference, {3, 4.00001}) - value_at(reference, {3, 3.99999})) / 2e-5, 1e-7);
    EXPECT_NEAR(distance_from(reference, {1, 5}, {3, 4}), value_at(reference, {1, 5}) - value - dot(gradient, {-2, 1}),
                1e-12);
  }
}

TEST(Reference, TheDistanceKeepsItsDigitsForNearbyPoints) {
  constexpr double kGap = 0x1p-30;
  for (const auto& [reference, value, curvature] : cases()) {
    EXPECT_NEAR(distance_from(reference, {3, 4 + kGap}, {3, 4}) / (kGap * kGap / 2), curvature, 1e-7);
  }
}

TEST(Reference, TheInverseGradientUndoesTheGradientAtAnyScale) {
  for (const Case& entry : cases()) {
    for (const double size : {1e-12, 1.0, 1e12}) {
      const Vector x{3 * size, 4 * size};
      Vector dual(2);
      Vector back(2);
      value_at(entry.reference, x, dual.data());
      ASSERT_TRUE(static_cast<rmopt_reference*>(entry.reference)->object->inverse_gradient(dual, back));
      EXPECT_LT(distance(back, x), 1e-13 * size);
    }
  }
}

TEST(Reference, BadArgumentsAreRefusedByName) {
  constexpr rmopt_status kInvalid = RMOPT_INVALID_ARGUMENT;
  rmopt_reference* made = nullptr;
  const int64_t entries[] = {3, -1};
  EXPECT_EQ(refusal(rmopt_reference_power(NAN, &made), kInvalid, "r is"), "");
  EXPECT_EQ(refusal(rmopt_reference_log_barrier(entries, 2, 1, &made), kInvalid, "entries[1] is -1"), "");
  EXPECT_EQ(refusal(rmopt_reference_log_barrier(entries, 1, 0, &made), kInvalid, "quadratic_weight"), "");
  EXPECT_EQ(refusal(rmopt_reference_custom(nullptr, nullptr, nullptr, &made), kInvalid, "NULL"), "");
  const Reference beyond(kDestroy, rmopt_reference_log_barrier, &entries[0], 1, 1.0);
  EXPECT_EQ(refusal(rmopt_problem_set_reference(quadratic_on_sphere(), beyond), kInvalid, "entry 3"), "");
  const double x[] = {1, 0};
  double value = 0;
  EXPECT_EQ(refusal(rmopt_reference_evaluate(cases()[5].reference, x, 2, &value, nullptr), kInvalid, "entry 1 is 0"),
            "");
}

TEST(Reference, AFailingCallbackEndsTheRunAndIsNamed) {
  int calls_left = 6;
  const auto function = [](const double* x, int64_t size, double* value, double* gradient, void* user) -> int32_t {
    *value = 0;
    for (int64_t i = 0; i < size; ++i) *value += x[i] * x[i];
    for (int64_t i = 0; i < size && gradient != nullptr; ++i) gradient[i] = 2 * x[i];
    return --*static_cast<int*>(user) < 0 ? -1 : RMOPT_CONTINUE;
  };
  const Problem problem = quadratic_on_sphere();
  ok(rmopt_problem_set_reference(problem,
                                 Reference(kDestroy, rmopt_reference_custom, +function, nullptr, &calls_left)));
  EXPECT_EQ(refusal(rmopt_solver_run(Solver(problem, "bregman"), nullptr), RMOPT_CALLBACK_FAILED, "reference"), "");
  EXPECT_EQ(calls_left, -1);
}

}  // namespace
