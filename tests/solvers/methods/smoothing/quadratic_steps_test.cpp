// The steps that augmented_lagrangian takes on small problems whose terms are all boxes.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/constraints.hpp"
#include "fixtures/mapped_terms.hpp"

namespace {

using namespace fixtures;

// A convex problem with a planted minimiser: a quadratic over an intersection of balls, of which every other one
// passes through that point with a multiplier of 1, and the rest have room to spare.
struct PlantedBalls {
  PlantedBalls(int64_t n, int64_t count, uint64_t seed)
      : answer(gaussian(n, 1, seed).values), centres(gaussian(n, count, seed + 100)), slope(n), squares(count) {
    for (int64_t k = 0; k < count; ++k) {
      for (int64_t i = 0; i < n; ++i) {
        squares[k] += std::pow(answer[i] - centres(i, k), 2);
        slope[i] -= k % 2 == 0 ? 2 * (answer[i] - centres(i, k)) : 0;
      }
      squares[k] += k % 2 == 0 ? 0 : 1;
    }
  }

  Problem problem() const {
    const int64_t n = centres.rows;
    const int64_t count = centres.cols;
    const Problem problem(Manifold(rmopt_manifold_euclidean, n, 1), [this, n](const double* x, double* gradient) {
      double cost = 0;
      for (int64_t i = 0; i < n; ++i) {
        const double force = static_cast<double>(1 + i) * (x[i] - answer[i]);
        gradient[i] = slope[i] + force;
        cost += (slope[i] + force / 2) * (x[i] - answer[i]);
      }
      return cost;
    });
    const auto balls = [this, n, count](const double* x, double* values, double* jacobian) {
      std::fill_n(values, count, 0.0);
      for (int64_t k = 0; k < count; ++k) {
        for (int64_t i = 0; i < n; ++i) {
          values[k] += std::pow(x[i] - centres(i, k), 2);
          jacobian[k + i * count] = 2 * (x[i] - centres(i, k));
        }
      }
    };
    return with_mapped_term(problem, box_between({}, squares), count, balls);
  }

  Vector answer;
  Matrix centres;
  Vector slope;
  Vector squares;
};

TEST(QuadraticSteps, FindAPlantedMinimumAndItsMultipliersInAFewCallsForEachVariable) {
  for (const int64_t n : {3, 10, 40}) {
    for (uint64_t seed = 0; seed < 5; ++seed) {
      const PlantedBalls planted(n, n, seed);
      const Solver solver(planted.problem(), "auto");
      ASSERT_EQ(solver.set("seed", static_cast<int>(seed)).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(distance(solver.point(), planted.answer), 1e-6);
      const Vector multipliers = solver.array("multiplier");
      for (int64_t k = 0; k < n; ++k) EXPECT_NEAR(multipliers[k], k % 2 == 0 ? 1 : 0, 1e-4);
      EXPECT_LT(solver["evaluations"], 40 + 4 * n);
    }
  }
}

// In d = x / units - 1 the cost is |Rd|² / 2 - Σ d, and the row is Σ d <= 0. So d = 0 is the minimum.
TEST(QuadraticSteps, SolveIllConditionedProblemsWhoseUnitsSpanSixDecades) {
  constexpr int64_t kSize = 30;
  for (uint64_t seed = 0; seed < 10; ++seed) {
    Matrix root = gaussian(kSize, kSize, seed) + 12 * identity(kSize);
    Vector units(kSize);
    Matrix row(1, kSize);
    for (int64_t i = 0; i < kSize; ++i) {
      units[i] = std::pow(10.0, static_cast<double>(i % 7 - 3));
      row(0, i) = 1 / units[i];
      for (int64_t j = 0; j < kSize; ++j) root(i, j) *= std::pow(100.0, static_cast<double>(i) / kSize);
    }
    const Matrix hessian = transposed(root) * root;
    const Problem problem(Manifold(rmopt_manifold_euclidean, kSize, 1), [&](const double* x, double* gradient) {
      Matrix d(kSize, 1);
      for (int64_t i = 0; i < kSize; ++i) d(i, 0) = x[i] / units[i] - 1;
      const Matrix force = hessian * d;
      double cost = 0;
      for (int64_t i = 0; i < kSize; ++i) {
        gradient[i] = (force(i, 0) - 1) / units[i];
        cost += (force(i, 0) / 2 - 1) * d(i, 0);
      }
      return cost;
    });
    ok(rmopt_problem_add_term(problem, -1, box_between({}, {kSize}), operator_of(row)));
    Vector start = gaussian(kSize, 1, seed + 100).values;
    for (int64_t i = 0; i < kSize; ++i) start[i] *= 3 * units[i];
    const Solver solver(problem, "auto");
    ASSERT_EQ(solver.set("max_evaluations", 2000).start(start).run(), RMOPT_CONVERGED) << solver.message();
    for (int64_t i = 0; i < kSize; ++i) EXPECT_NEAR(solver.point()[i] / units[i], 1, 1e-4) << seed << ", " << i;
  }
}

TEST(QuadraticSteps, NearlyParallelAndRepeatedPlanesGiveTheirNearestPoint) {
  for (const double angle : {1e-2, 1e-3, 1e-5}) {
    for (uint64_t seed = 0; seed < 12; ++seed) {
      // The third plane repeats the first. The planted point lies in the span of the normals, and so is the nearest.
      const Matrix directions = gaussian(2, 6, seed);
      const Matrix a = Matrix(3, 2, {1, 1, 2, 0, angle, 0}) * directions;
      const Vector answer = times(transposed(directions), {1, 1 / angle});
      const Vector b = times(a, answer);
      const Problem problem(Manifold(rmopt_manifold_euclidean, 6, 1), diagonal_cost(Vector(6, 1)));
      const Solver solver(with_term(problem, box_between(b, b), operator_of(a)), "auto");
      EXPECT_EQ(solver.set("seed", static_cast<int>(seed)).run(), RMOPT_CONVERGED) << angle << solver.message();
      EXPECT_LT(distance(solver.point(), answer), 1e-7 * norm(answer));
    }
  }
}

// −xyz falls much faster away from the surface of the cube than any multiple of the violation rises.
TEST(QuadraticSteps, DoNotFollowACostThatFallsWithoutBoundOffTheConstraints) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 6, 1), [](const double* x, double* gradient) {
    for (int i = 0; i < 3; ++i) gradient[i] = -x[(i + 1) % 3] * x[(i + 2) % 3], gradient[i + 3] = 0;
    return -x[0] * x[1] * x[2];
  });
  with_mapped_term(problem, box_between({0}, {0}), 3, [](const double* x, double* values, double* jacobian) {
    for (int i = 0; i < 3; ++i) {
      values[i] = x[i] - 4 * std::pow(std::sin(x[i + 3]), 2);
      jacobian[i + 3 * i] = 1;
      jacobian[i + 3 * (i + 3)] = -4 * std::sin(2 * x[i + 3]);
    }
  });
  const Solver solver(problem, "auto");
  EXPECT_EQ(solver.set("max_evaluations", 200).start({1, 1, 1, 0.5, 0.6, 0.4}).run(), RMOPT_CONVERGED);
  EXPECT_NEAR(solver["cost"], -64, 1e-4);
}

TEST(QuadraticSteps, ARunThatIsInterruptedIsTheSameAndAllocatesNothing) {
  const PlantedBalls planted(5, 8, 1);
  const Solver whole(planted.problem(), "auto");
  whole.set("max_iterations", 100).start({});
  const int64_t before = allocation_count();
  int32_t reason = RMOPT_RUNNING;
  while (reason == RMOPT_RUNNING) ASSERT_EQ(rmopt_solver_step(whole, &reason), RMOPT_OK);
  EXPECT_EQ(allocation_count(), before);
  const Solver rationed(planted.problem(), "auto");
  for (int limit = 5; rationed.set("max_evaluations", limit).run() == RMOPT_MAX_EVALUATIONS;) limit += 1 + limit / 2;
  EXPECT_EQ(rationed.history("cost"), whole.history("cost"));
}

TEST(QuadraticSteps, ToleranceZeroEndsByItselfAtTheRounding) {
  const PlantedBalls planted(6, 6, 2);
  const Solver solver(planted.problem(), "auto");
  EXPECT_EQ(solver.set("tolerance", 0.0).run(), RMOPT_STALLED) << solver.message();
  EXPECT_LT(distance(solver.point(), planted.answer), 1e-9);
  EXPECT_LT(solver["evaluations"], 300);
}

}  // namespace
