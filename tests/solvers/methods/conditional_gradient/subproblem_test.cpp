// Each solver of the subproblem against brute force, through the gap at the start.
#include <gtest/gtest.h>

#include <algorithm>
#include <complex>
#include <numbers>

#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

constexpr double kPi = std::numbers::pi;

double l1(const Vector& x) {
  double sum = 0;
  for (const double entry : x) sum += std::abs(entry);
  return sum;
}

double gap_at(const Problem& problem, const Vector& x, int inner_iterations = 0) {
  const Solver solver(problem, "conditional_gradient");
  if (inner_iterations > 0) solver.set("max_inner_iterations", inner_iterations);
  return solver.start(x)["gap"];
}

// The least value around the origin, on grids that close in on it. They turn, so as to follow a kink or an edge.
double grid_minimum(double half_width, const std::function<double(double, double)>& function) {
  double least = HUGE_VAL;
  std::complex<double> best = 0;
  for (int round = 0; round < 120; ++round) {
    const int side = round == 0 ? 40 : 6;
    const std::complex<double> center = best;
    const std::complex<double> spacing = std::polar(half_width * std::pow(0.87, round) / side, 1.0 * round);
    for (int i = -side; i <= side; ++i) {
      for (int j = -side; j <= side; ++j) {
        const std::complex<double> z = center + spacing * std::complex<double>(i, j);
        if (const double value = function(z.real(), z.imag()); value < least) {
          least = value;
          best = z;
        }
      }
    }
  }
  return least;
}

// A point of the sphere, and its tangents in an orthonormal basis.
const Vector kPoint{0.48, 0.6, 0.64};
Vector tangent(double a, double b) { return {0.8 * a + 0.36 * b, -0.8 * b, -0.6 * a + 0.48 * b}; }

Vector along_geodesic(double a, double b) {
  const double angle = std::hypot(a, b);
  const double sinc = angle > 0 ? std::sin(angle) / angle : 1;
  return (std::cos(angle) * Matrix(3, 1, kPoint) + sinc * Matrix(3, 1, tangent(a, b))).values;
}

const Manifold kSphere(rmopt_manifold_sphere, 3);
const Manifold kPlane(rmopt_manifold_euclidean, 2, 1);

TEST(Subproblem, OneIterationOnTheSphereMinimisesTheLinearModel) {
  // The weights leave some entries of the gradient standing, or none.
  for (const double weight : {0.3, 1.2, 3.0}) {
    const Vector g = tangent(2, -1);
    Vector best;
    double least = HUGE_VAL;
    grid_minimum(kPi, [&](double a, double b) {
      const Vector y = along_geodesic(a, b);
      const double value = dot(g, y) + weight * l1(y);
      if (value < least) best = y;
      least = std::min(least, value);
      return value;
    });
    const double theta = dot(g, kSphere.apply(rmopt_manifold_log, kPoint, best)) + weight * (l1(best) - l1(kPoint));
    EXPECT_NEAR(gap_at(with_l1(weight, Problem(kSphere, linear_cost(g))), kPoint, 1), -theta, 1e-4) << weight;
  }
}

// The subproblem is not convex. With the weight 3 the iteration settles at the lowest point within an angle of 2.5, and
// misses the lower values beside −x, where the logarithm jumps.
TEST(Subproblem, TheIterationOnTheSphereReachesAMinimum) {
  for (const auto& [weight, reach] : {std::pair{0.3, kPi}, std::pair{3.0, 2.5}, std::pair{8.0, kPi}}) {
    const Vector g = tangent(2, -1);
    const double least = grid_minimum(kPi, [&g, w = weight, r = reach](double a, double b) {
      return std::hypot(a, b) > r ? HUGE_VAL : dot(g, tangent(a, b)) + w * (l1(along_geodesic(a, b)) - l1(kPoint));
    });
    const double gap = gap_at(with_l1(weight, Problem(kSphere, linear_cost(g))), kPoint, 1000);
    EXPECT_NEAR(gap, -least, 1e-3 * -least) << weight;
  }
}

TEST(Subproblem, Algorithm2AgreesWithARandomSearchOnStiefel) {
  for (const char* retraction : {"polar", "qr"}) {
    const Manifold stiefel(rmopt_manifold_with_retraction, Manifold(rmopt_manifold_stiefel, 3, 2), retraction);
    const Vector x = stiefel.apply(rmopt_manifold_retract, {1, 0, 0, 0, 1, 0}, {0, 0.6, 0.3, -0.6, 0, -0.9});
    const Vector g = scaled(2, stiefel.random_tangent(x, 1));
    const double step = std::sqrt(2.0) / 2;  // |X| / |g|, since the term's subgradients are shorter than g.
    const auto model = [&](const Vector& d) {
      return dot(g, d) + 0.5 * (l1(stiefel.apply(rmopt_manifold_retract, x, d)) - l1(x));
    };
    Matrix best(6, 1);
    double least = 0;
    for (int k = 0; k < 12000; ++k) {
      const Matrix d = best + std::pow(0.999, k) * Matrix(6, 1, stiefel.random_tangent(x, k));
      if (const double value = model(d.values) + dot(d.values, d.values) / (2 * step); value < least) {
        least = value;
        best = d;
      }
    }
    const Problem problem = with_l1(0.5, Problem(stiefel, linear_cost(g)));
    EXPECT_NEAR(gap_at(problem, x, 200), -model(best.values), 3e-3) << retraction;
    EXPECT_GT(std::abs(gap_at(problem, x, 1) + model(best.values)), 3e-2) << retraction;
    // A power has no closed form for the inverse of the retraction's derivative.
    const Problem wrapped = with_l1(0.5, Problem(Manifold(rmopt_manifold_power, stiefel, 1), linear_cost(g)));
    EXPECT_NEAR(gap_at(wrapped, x, 200), -model(best.values), 3e-3) << retraction;
  }
}

TEST(Subproblem, ATermOverAFlatSetAgreesWithAGrid) {
  const std::pair<Set, std::function<bool(double, double)>> sets[] = {
      {Set::box({-1, -0.5}, {2, 1}), [](double a, double b) { return a >= -1 && a <= 2 && b >= -0.5 && b <= 1; }},
      {Set::ball({0.5, 0.5}, 1), [](double a, double b) { return std::hypot(a - 0.5, b - 0.5) <= 1; }},
      {Set(rmopt_constraint_l1_ball, 1.5), [](double a, double b) { return std::abs(a) + std::abs(b) <= 1.5; }},
  };
  const Vector x{0.7, 0.4};
  for (const auto& set : sets) {
    for (const Vector& g : {Vector{1.5, 0.3}, Vector{-0.2, 0.4}, Vector{-3, -2}}) {
      const double least = grid_minimum(2, [&](double a, double b) {
        return set.second(a, b) ? dot(g, {a, b}) - dot(g, x) + l1({a, b}) - l1(x) : HUGE_VAL;
      });
      EXPECT_NEAR(gap_at(within(set.first, with_l1(1, Problem(kPlane, linear_cost(g)))), x), -least, 1e-4);
    }
  }
}

TEST(Subproblem, ATermOverABallOnTheSphereAgreesWithAGrid) {
  const Vector center = along_geodesic(0.2, 0.1);
  for (const Vector& g : {tangent(2, -1), tangent(-1, 1.5)}) {
    const double least = grid_minimum(1.2, [&](double a, double b) {
      const Vector y = along_geodesic(a, b);
      return dot(y, center) >= std::cos(0.8) ? dot(g, tangent(a, b)) + 0.5 * (l1(y) - l1(kPoint)) : HUGE_VAL;
    });
    const Problem problem = within(Set::ball(center, 0.8), with_l1(0.5, Problem(kSphere, linear_cost(g))));
    EXPECT_NEAR(gap_at(problem, kPoint), -least, 1e-4);
  }
}

// The half-plane x₀ ≥ 0, cut by the unit disc if `user` is not null.
int32_t half_violation(const double* x, double* violation, void* user) {
  *violation = std::max(-x[0], user != nullptr ? std::hypot(x[0], x[1]) - 1 : 0);
  return RMOPT_CONTINUE;
}

int32_t half_projection(const double* x, double* nearest, void* user) {
  const double shrink = user != nullptr ? std::max(std::hypot(std::max(x[0], 0.0), x[1]), 1.0) : 1;
  nearest[0] = std::max(x[0], 0.0) / shrink;
  nearest[1] = x[1] / shrink;
  return RMOPT_CONTINUE;
}

TEST(Subproblem, AProjectionStandsInForALinearOracle) {
  int is_cut = 1;
  const Set half_disc(rmopt_constraint_custom, half_violation, half_projection, nullptr, &is_cut);
  EXPECT_NEAR(gap_at(within(half_disc, Problem(kPlane, linear_cost({-3, 4}))), {0.5, 0.5}), 5.5, 1e-9);
  EXPECT_NEAR(gap_at(within(half_disc, Problem(kPlane, linear_cost({3, 4}))), {0.5, 0.5}), 7.5, 1e-9);
}

TEST(Subproblem, AnUnboundedOneIsAnErrorThatSaysSo) {
  const Set half_plane(rmopt_constraint_custom, half_violation, half_projection, nullptr, nullptr);
  for (const Set& set : {Set::box({0}, {HUGE_VAL}), half_plane}) {
    const Solver solver(within(set, Problem(kPlane, linear_cost({1, -1}))), "conditional_gradient");
    EXPECT_EQ(refusal(rmopt_solver_run(solver, nullptr), RMOPT_NUMERICAL_FAILURE, "unbounded"), "");
  }
  rmopt_solver* solver = nullptr;
  EXPECT_EQ(refusal(rmopt_solver_create(Problem(kPlane, linear_cost({1, -1})), "conditional_gradient", &solver),
                    RMOPT_UNSUPPORTED, "unbounded"),
            "");
}

}  // namespace
