// The sets' projections and linear oracles against brute force, and what their constructors refuse.
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

struct Placed {
  Set set;
  Manifold manifold;

  double violation(const Vector& x) const {
    double outside = -1;
    ok(rmopt_constraint_violation(set, manifold, x.data(), size_of(x), &outside));
    return outside;
  }
  Vector project(Vector x) const {
    ok(rmopt_constraint_project(set, manifold, x.data(), size_of(x), x.data()));
    return x;
  }
  Vector oracle(const Vector& x, const Vector& g) const {
    Vector y(x.size());
    ok(rmopt_constraint_linear_oracle(set, manifold, x.data(), g.data(), size_of(x), y.data()));
    return y;
  }
  double form(const Vector& x, const Vector& g, const Vector& y) const {
    double value = 0;
    ok(rmopt_manifold_inner(manifold, x.data(), g.data(), manifold.apply(rmopt_manifold_log, x, y).data(), size_of(x),
                            &value));
    return value;
  }
};

// No member may beat an answer, and the best of them must come within `spacing` of it.
void expect_best_of(const Placed& placed, const std::vector<Vector>& members, double spacing) {
  const Manifold& manifold = placed.manifold;
  for (int64_t seed = 1; seed <= 4; ++seed) {
    const Vector& x = members[seed * 7919 % members.size()];
    const Vector g = manifold.random_tangent(x, seed);
    const Vector far = manifold.apply(rmopt_manifold_exp, x, scaled(2, g));
    const Vector vertex = placed.oracle(x, g);
    const Vector nearest = placed.project(far);
    EXPECT_LE(std::max({placed.violation(x), placed.violation(vertex), placed.violation(nearest)}), 1e-12);
    double lowest = HUGE_VAL;
    double closest = HUGE_VAL;
    for (const Vector& y : members) {
      lowest = std::min(lowest, placed.form(x, g, y));
      closest = std::min(closest, manifold.distance(far, y));
    }
    EXPECT_NEAR(lowest - placed.form(x, g, vertex), spacing / 2, spacing / 2 + 1e-12);
    EXPECT_NEAR(closest - manifold.distance(far, nearest), spacing / 2, spacing / 2 + 1e-12);
  }
}

std::vector<Vector> grid_where(const std::function<bool(double, double, double)>& holds) {
  std::vector<Vector> points;
  for (int i = -8; i <= 8; ++i) {
    for (int j = -8; j <= 8; ++j) {
      for (int k = -8; k <= 8; ++k) {
        if (holds(i / 8.0, j / 8.0, k / 8.0)) points.push_back({i / 8.0, j / 8.0, k / 8.0});
      }
    }
  }
  return points;
}

std::vector<Vector> edge_of_ball(const Manifold& manifold, const Vector& center, double radius, int count) {
  std::vector<Vector> points;
  for (int seed = 0; seed < count; ++seed) {
    points.push_back(manifold.apply(rmopt_manifold_exp, center, scaled(radius, manifold.random_tangent(center, seed))));
  }
  return points;
}

const Manifold kSpace(rmopt_manifold_euclidean, 3, 1);

TEST(Constraint, FlatSetsAgreeWithAGrid) {
  expect_best_of({Set::box({-1, 0, 0.25}, {0.5, 1, 0.25}), kSpace},
                 grid_where([](double a, double b, double c) { return a <= 0.5 && b >= 0 && c == 0.25; }), 0.01);
  expect_best_of({Set(rmopt_constraint_simplex, 1.0), kSpace}, grid_where([](double a, double b, double c) {
                   return std::min({a, b, c}) >= 0 && a + b + c == 1;
                 }),
                 0.01);
  expect_best_of(
      {Set(rmopt_constraint_l1_ball, 0.75), kSpace},
      grid_where([](double a, double b, double c) { return std::abs(a) + std::abs(b) + std::abs(c) <= 0.75; }), 0.01);
}

TEST(Constraint, BallsAgreeWithSamplesOfTheirEdge) {
  for (const Manifold& manifold : {kSpace, Manifold(rmopt_manifold_sphere, 3), Manifold(rmopt_manifold_spd, 2)}) {
    const Vector center = manifold.random_point(3);
    expect_best_of({Set::ball(center, 0.7), manifold}, edge_of_ball(manifold, center, 0.7, 3000), 4e-3);
  }
}

TEST(Constraint, AComplexL1BallSumsModuli) {
  const Placed ball{Set(rmopt_constraint_l1_ball, 5.0), Manifold(rmopt_manifold_complex_euclidean, 2, 1)};
  EXPECT_EQ(ball.violation({3, 4, 0, 0}), 0);
  EXPECT_LT(distance(ball.project({3, 4, 0, -2}), {2.4, 3.2, 0, -1}), 1e-15);
  EXPECT_LT(distance(ball.oracle({0, 0, 0, 0}, {0.6, 0.8, 0.9, 0}), {-3, -4, 0, 0}), 1e-15);
}

TEST(Constraint, AHugeEntryDoesNotHideTheViolationOfAnother) {
  EXPECT_EQ((Placed{Set::box({0}, {HUGE_VAL}), kSpace}.violation({1e20, -1, 0})), 1);
}

TEST(Constraint, ABallThatWrapsRoundTheSphereHasNoOracle) {
  const Vector x{0, 0, 1};
  Vector y{1, 0, 0};
  EXPECT_EQ(refusal(rmopt_constraint_linear_oracle(Set::ball(x, 2), Manifold(rmopt_manifold_sphere, 3), x.data(),
                                                   y.data(), 3, y.data()),
                    RMOPT_UNSUPPORTED, "no linear oracle"),
            "");
}

TEST(Constraint, AnEmptyOrMalformedSetIsRefused) {
  rmopt_constraint* set = nullptr;
  const double one = 1;
  const double two = 2;
  EXPECT_EQ(refusal(rmopt_constraint_ball(&one, 1, -1, &set), RMOPT_INVALID_ARGUMENT, "empty"), "");
  EXPECT_EQ(refusal(rmopt_constraint_simplex(-1, &set), RMOPT_INVALID_ARGUMENT, "empty"), "");
  EXPECT_EQ(refusal(rmopt_constraint_l1_ball(-1, &set), RMOPT_INVALID_ARGUMENT, "empty"), "");
  EXPECT_EQ(refusal(rmopt_constraint_box(&two, &one, 1, &set), RMOPT_INVALID_ARGUMENT, "empty"), "");
  EXPECT_EQ(refusal(rmopt_constraint_ball(&one, 1, std::nan(""), &set), RMOPT_INVALID_ARGUMENT, "radius"), "");
  EXPECT_EQ(refusal(rmopt_constraint_ball(nullptr, 1, 1, &set), RMOPT_INVALID_ARGUMENT, "center"), "");
  EXPECT_EQ(
      refusal(rmopt_constraint_custom(nullptr, nullptr, nullptr, nullptr, &set), RMOPT_INVALID_ARGUMENT, "violation"),
      "");
  EXPECT_EQ(set, nullptr);
}

TEST(Constraint, ASetThatDoesNotFitItsManifoldIsRefused) {
  const Problem sphere{Manifold(rmopt_manifold_sphere, 3)};
  const auto put = [](const Problem& problem, const Set& set) { return rmopt_problem_set_constraint(problem, 0, set); };
  EXPECT_EQ(refusal(put(sphere, Set(rmopt_constraint_simplex, 1.0)), RMOPT_UNSUPPORTED, "Euclidean"), "");
  EXPECT_EQ(refusal(put(sphere, Set::ball({1, 1, 1}, 1)), RMOPT_NOT_ON_MANIFOLD, "center"), "");
  EXPECT_EQ(refusal(put(sphere, Set::ball({1, 0}, 1)), RMOPT_INVALID_ARGUMENT, "center"), "");
  EXPECT_EQ(refusal(put(Problem(kSpace), Set::box({0, 0}, {1, 1})), RMOPT_INVALID_ARGUMENT, "2 doubles"), "");
  const Problem symmetric{Manifold(rmopt_manifold_symmetric, 2)};
  EXPECT_EQ(refusal(put(symmetric, Set::box({0, 0, -1, 0}, {1, 1, 1, 1})), RMOPT_INVALID_ARGUMENT, "mirror"), "");
  EXPECT_EQ(put(symmetric, Set::box({0, -1, -1, 0}, {INFINITY, 1, 1, 2})), RMOPT_OK);
}

}  // namespace
