// Every smooth solver finds a known minimum on every manifold.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace fixtures {
namespace {

constexpr const char* kSmoothSolvers[] = {"lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"};

class Planted : public testing::TestWithParam<ManifoldCase> {};

TEST_P(Planted, EverySmoothSolverFindsItWithoutAllocating) {
  const Manifold manifold = GetParam().make();
  const Vector start = manifold.random_point(1);
  const Problem problem = planted_problem(GetParam(), manifold, walk_from(manifold, start, 1.8));
  int64_t dimension = 0;
  ok(rmopt_manifold_dimension(manifold, &dimension));
  for (const char* algorithm : kSmoothSolvers) {
    SCOPED_TRACE(algorithm);
    const Solver solver(problem, algorithm);
    solver.set("tolerance", 1e-9).set("keep_history", 0).set("max_iterations", 20000).start(start);
    EXPECT_EQ(solver["cost"] > 1e-3, dimension > 0);
    const int64_t before = allocation_count();
    const int32_t stop = solver.run();
    EXPECT_EQ(allocation_count(), before);
    EXPECT_EQ(stop, RMOPT_CONVERGED) << solver.message();
    EXPECT_LE(solver["cost"], 1e-14);
    EXPECT_LE(solver["feasibility"], 1e-13);
    EXPECT_EQ(solver["iterations"] > 0, dimension > 0);
  }
}

INSTANTIATE_TEST_SUITE_P(Every, Planted, testing::ValuesIn(manifold_cases()),
                         [](const auto& test) { return test.param.name; });

// The longest step that a search tries there is 2, which from an angle of 1 lands on the mirror point.
TEST(KnownMinimum, IsNotSteppedOverToAPointOfEqualCost) {
  const Manifold lines(rmopt_manifold_with_retraction, Manifold(rmopt_manifold_grassmann, 2, 1), "exp");
  for (const char* algorithm : kSmoothSolvers) {
    for (const double angle : {1.0, 2.0}) {
      const Solver solver(Problem(lines, diagonal_cost({0, 1})), algorithm);
      EXPECT_EQ(solver.start({std::cos(angle), std::sin(angle)}).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_LT(solver["cost"], 1e-14);
    }
  }
}

// From a random start and with default options. Here the Euclidean gradient does not vanish at the minimum.
void expect_minimum(const Manifold& manifold, const Cost& cost, double minimum) {
  for (const char* algorithm : kSmoothSolvers) {
    const Solver solver(Problem(manifold, cost), algorithm);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << algorithm << ": " << solver.message();
    EXPECT_NEAR(solver["cost"], minimum, 1e-8 * std::abs(minimum)) << algorithm;
  }
}

Cost linear_cost(const Vector& a) {
  return [a](const double* x, double* gradient) {
    std::copy(a.begin(), a.end(), gradient);
    return dot(a, Vector(x, x + a.size()));
  };
}

TEST(KnownMinimum, OfALinearCostOnRotationsHeedsTheDeterminant) {
  for (const int n : {2, 3, 6}) {
    // −A has the singular values n, …, 1 and a negative determinant, so the last counts against the others.
    const Manifold rotations(rmopt_manifold_rotations, n);
    Matrix values(n, n);
    for (int i = 0; i < n; ++i) values(i, i) = i + 1 < n ? i - n : 1;
    const Matrix a = Matrix(n, n, rotations.random_point(5)) * values * Matrix(n, n, rotations.random_point(6));
    const double minimum = 2 - n * (n + 1) / 2.0;
    expect_minimum(rotations, linear_cost(a.values), minimum);
    Vector nearest(a.values.size());
    ok(rmopt_manifold_nearest_point(rotations, scaled(-1, a.values).data(), size_of(nearest), nearest.data()));
    EXPECT_NEAR(dot(a.values, nearest), minimum, 1e-12);
  }
}

TEST(KnownMinimum, OfALinearCostOnUnitVectorsIsMinusTheSumOfTheirNorms) {
  const Matrix a = gaussian(2, 9, 1);
  double minimum = 0;
  for (int j = 0; j < 9; ++j) minimum -= std::hypot(a(0, j), a(1, j));
  expect_minimum(Manifold(rmopt_manifold_oblique, 2, 9), linear_cost(a.values), minimum);
  expect_minimum(Manifold(rmopt_manifold_unit_phases, 9), linear_cost(a.values), minimum);
}

TEST(KnownMinimum, OnGeneralisedStiefelIsTheSumOfTheLeastGeneralisedEigenvalues) {
  // With A = CᵀDC and B = CᵀC the generalised eigenvalues are those of D.
  const Matrix c = gaussian(12, 12, 2);
  Matrix d(12, 12);
  for (int i = 0; i < 12; ++i) d(i, i) = i + 1;
  const Matrix b = transposed(c) * c;
  expect_minimum(Manifold(rmopt_manifold_generalised_stiefel, b.values.data(), 12, 3),
                 trace_cost(transposed(c) * d * c, 3), 6);
}

TEST(KnownMinimum, OnComplexFramesIsTheSumOfTheLeastHermitianEigenvalues) {
  // On interleaved arrays S + iK acts as a real symmetric matrix, which has each of its eigenvalues twice.
  const int n = 7;
  const Matrix s = gaussian(n, n, 3);
  const Matrix k = gaussian(n, n, 4);
  Matrix a(2 * n, 2 * n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      a(2 * i, 2 * j) = a(2 * i + 1, 2 * j + 1) = s(i, j) + s(j, i);
      a(2 * i + 1, 2 * j) = k(i, j) - k(j, i);
      a(2 * i, 2 * j + 1) = k(j, i) - k(i, j);
    }
  }
  const Vector values = eigen(a).values;
  const double two_least = values[2 * n - 1] + values[2 * n - 3];
  expect_minimum(Manifold(rmopt_manifold_complex_sphere, n), trace_cost(a, 1), values.back());
  expect_minimum(Manifold(rmopt_manifold_complex_stiefel, n, 2), trace_cost(a, 2), two_least);
  expect_minimum(Manifold(rmopt_manifold_complex_grassmann, n, 2), trace_cost(a, 2), two_least);
}

TEST(KnownMinimum, OnRigidMotionsRegistersAPointCloud) {
  const Manifold motions(rmopt_manifold_rigid_motions, 3);
  Matrix cloud = gaussian(4, 20, 5);
  for (int j = 0; j < 20; ++j) cloud(3, j) = 1;
  const Matrix image = Matrix(3, 4, motions.random_point(7)) * cloud;
  const auto cost = [&](const double* x, double* gradient) {
    const Matrix error = Matrix(3, 4, Vector(x, x + 12)) * cloud - image;
    const Matrix slope = error * transposed(cloud);
    std::copy(slope.values.begin(), slope.values.end(), gradient);
    return 1 + dot(error.values, error.values) / 2;
  };
  expect_minimum(motions, cost, 1);
}

}  // namespace
}  // namespace fixtures
