#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

Matrix positive_part(Matrix a) {
  for (double& entry : a.values) entry = std::max(entry, 0.0);
  return a;
}

Problem factorisation_of(const Matrix& data, int64_t rank) {
  return Problem::model(rmopt_model_nonnegative_factorisation, data.values.data(), data.rows, data.cols, rank);
}

// Each entry is zero with a gradient that is not negative, or positive with a gradient of zero.
void expect_optimal_factors(const Solver& solver, const Matrix& data, int64_t rank, double tolerance) {
  const Vector x = solver.point();
  const Matrix w(data.rows, rank, Vector(x.begin(), x.begin() + data.rows * rank));
  const Matrix h(rank, data.cols, Vector(x.begin() + data.rows * rank, x.end()));
  const Matrix residual = w * h - data;
  Vector gradient = (residual * transposed(h)).values;
  for (const double entry : (transposed(w) * residual).values) gradient.push_back(entry);
  const double cost = dot(residual.values, residual.values) / 2;
  EXPECT_NEAR(solver["cost"], cost, 1e-6 * cost + 1e-26);
  for (int64_t k = 0; k < size_of(x); ++k) {
    ASSERT_GE(x[k], 0);
    ASSERT_LT(std::abs(std::min(x[k], gradient[k])), tolerance) << k;
  }
}

TEST(NonnegativeFactorisation, EveryWayToSolveItMeetsTheOptimalityConditions) {
  const Matrix data = positive_part(gaussian(30, 12, 1));
  for (const char* surrogate : {"auto", "exact", "euclidean_proximal"}) {
    const Solver solver(factorisation_of(data, 3), "auto");
    EXPECT_EQ(solver.set("surrogate", surrogate).set("tolerance", 1e-8).run(), RMOPT_CONVERGED) << solver.message();
    expect_optimal_factors(solver, data, 3, 1e-7);
  }
  const Solver joint(factorisation_of(data, 3), "projected_lbfgs");
  EXPECT_EQ(joint.set("tolerance", 1e-8).run(), RMOPT_CONVERGED) << joint.message();
  expect_optimal_factors(joint, data, 3, 1e-7);
}

TEST(NonnegativeFactorisation, FitsAPlantedProductInAnyUnit) {
  for (const double unit : {1e-30, 1.0, 1e30}) {
    const Matrix data = unit * (positive_part(gaussian(40, 4, 2)) * positive_part(gaussian(4, 50, 3)));
    const Solver solver(factorisation_of(data, 4), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(solver["cost"], 1e-12 * dot(data.values, data.values));
  }
}

TEST(NonnegativeFactorisation, TakesZeroOrNegativeDataAndARankAboveTheSizes) {
  for (const Matrix& data : {Matrix(3, 2), Matrix(3, 2, Vector(6, -1)), Matrix(3, 2, {1, 0, 2, 0, 3, 1})}) {
    const Solver solver(factorisation_of(data, 4), "auto");
    EXPECT_EQ(solver.set("tolerance", 1e-9).run(), RMOPT_CONVERGED) << solver.message();
    expect_optimal_factors(solver, data, 4, 1e-8);
  }
}

TEST(NonnegativeFactorisation, RefusesBadDataByItsPlace) {
  const Vector data{1, 2, NAN, 4};
  rmopt_problem* problem = nullptr;
  EXPECT_EQ(
      refusal(rmopt_model_nonnegative_factorisation(data.data(), 2, 2, 1, &problem), RMOPT_INVALID_ARGUMENT, "data"),
      "");
  EXPECT_EQ(
      refusal(rmopt_model_nonnegative_factorisation(data.data(), 2, 1, 0, &problem), RMOPT_INVALID_ARGUMENT, "rank"),
      "");
}

}  // namespace
