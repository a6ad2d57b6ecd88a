#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/maps.hpp"

namespace {

using namespace fixtures;

Manifold unknowns(int64_t n) { return Manifold(rmopt_manifold_euclidean, n, 1); }

Matrix covariance_of(const Problem& problem, const Vector& x, const std::vector<int64_t>& indices, bool estimates) {
  Matrix covariance(std::ssize(indices), std::ssize(indices));
  ok(rmopt_problem_covariance(problem, x.data(), size_of(x), indices.data(), covariance.rows, estimates ? 1 : 0,
                              covariance.values.data()));
  return covariance;
}

TEST(Covariance, ItIsThatOfLinearRegressionForSmallAndSparseProblems) {
  for (const int64_t n : {4, 90}) {
    Matrix a = gaussian(3 * n, n, 1);
    for (int64_t k = 0; k < size_of(a.values); ++k) a.values[k] *= std::abs(k % a.rows / 3 - k / a.rows) < 2 ? 1 : 0;
    const Matrix b = gaussian(3 * n, 1, 2);
    const Matrix x = solved(transposed(a) * a, transposed(a) * b);
    const double variance = std::pow(norm((a * x - b).values), 2) / static_cast<double>(2 * n);
    const Matrix exact = variance * solved(transposed(a) * a, identity(n));
    for (const JacobianForm form : kJacobianForms) {
      const Matrix part =
          covariance_of(least_squares(unknowns(n), linear_residuals(a, b.values), form), x.values, {3, 2}, true);
      EXPECT_LT(distance(part.values, {exact(3, 3), exact(2, 3), exact(3, 2), exact(2, 2)}), 1e-7 * exact(3, 3));
    }
  }
}

TEST(Covariance, OnASphereItLiesInTheTangentSpace) {
  const Matrix x(3, 1, {0, 0.6, 0.8});
  const Problem problem =
      least_squares(Manifold(rmopt_manifold_sphere, 3), linear_residuals(2 * identity(3), (2 * x).values));
  const Matrix exact = 0.25 * (identity(3) - x * transposed(x));
  EXPECT_LT(distance(covariance_of(problem, x.values, {0, 1, 2}, false).values, exact.values), 1e-14);
}

// Only the sum of the first two variables shows in the residuals.
TEST(Covariance, AVariableThatIsNotDeterminedIsNamed) {
  for (const int64_t n : {3, 90}) {
    Matrix a = identity(n);
    a(0, 1) = 1;
    a(1, 1) = 0;
    const Problem problem = least_squares(unknowns(n), linear_residuals(a, Vector(n)), JacobianForm::kSparse);
    const Vector x(n);
    EXPECT_NEAR(covariance_of(problem, x, {2}, false)(0, 0), 1, 1e-12);
    const int64_t index = 1;
    double variance = 0;
    EXPECT_EQ(refusal(rmopt_problem_covariance(problem, x.data(), n, &index, 1, 0, &variance), RMOPT_NUMERICAL_FAILURE,
                      "x[1]"),
              "");
  }
}

}  // namespace
