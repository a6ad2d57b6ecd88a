// The applications that Peng, Wu, Hu and Deng name, with default options. Each test prints its row of the manual.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "fixtures/terms.hpp"

namespace {

using namespace fixtures;

constexpr double kSparseMinimum = -542.34803;

Problem digits(int64_t p) {
  const Matrix data = (1 / std::sqrt(1796.0)) * centred_digits();
  return Problem::model(rmopt_model_sparse_pca, data.values.data(), 1797, 64, p, 5.0);
}

double share_of_zeros(const Vector& values) {
  return static_cast<double>(std::count(values.begin(), values.end(), 0.0)) / static_cast<double>(values.size());
}

void print_row(const char* name, const Solver& solver) {
  std::printf("%-22s cost %.6f, %.0f iterations, %.0f evaluations, gradient %.1e, residual %.1e\n", name,
              solver["cost"], solver["iterations"], solver["evaluations"], solver["smoothed_gradient_norm"],
              solver["prox_residual"]);
}

TEST(SparsePca, SmoothingIsWithinATenthOfAPercentAfterTenThousandIterations) {
  const Solver solver(digits(5), "smoothing");
  solver.set("max_iterations", 10000).run();
  print_row("smoothing", solver);
  EXPECT_LT(solver["cost"], 0.999 * kSparseMinimum);
  EXPECT_NEAR(share_of_zeros(solver.array("prox_point")), 0.47, 0.02);
}

TEST(SparsePca, StochasticSmoothingIsWithinOneAndAHalfPercentAfterTenThousandBatches) {
  const Solver solver(digits(5), "stochastic_smoothing");
  solver.set("batch_size", 64).set("max_iterations", 10000).run();
  print_row("stochastic_smoothing", solver);
  EXPECT_LT(solver["cost"], 0.985 * kSparseMinimum);
}

TEST(SparsePca, TheAugmentedLagrangianReachesTheAnswerWithinFourThousandEvaluations) {
  for (const auto& [p, minimum, zeros] : {std::tuple{5, kSparseMinimum, 0.47}, std::tuple{1, -152.578397, 0.31}}) {
    const Solver solver(digits(p), "augmented_lagrangian");
    EXPECT_EQ(solver.set("tolerance", 1e-6).run(), RMOPT_CONVERGED) << solver.message();
    print_row("augmented_lagrangian", solver);
    EXPECT_LE(solver["evaluations"], 4000);
    EXPECT_LE(std::max(solver["smoothed_gradient_norm"], solver["prox_residual"]), 1e-6);
    EXPECT_NEAR(solver["cost"], minimum, 1e-5);
    EXPECT_NEAR(share_of_zeros(solver.array("prox_point")), zeros, 0.01);
  }
}

// 30% of a 200 x 200 matrix of rank 3, with 5% of those grossly wrong.
struct Observations {
  Observations(uint64_t seed, double mean, double error_size) {
    const Matrix offset(200, 3, Vector(600, mean));
    truth = (gaussian(200, 3, seed) + offset) * transposed(gaussian(200, 3, seed + 1) + offset);
    const Matrix draws = gaussian(40000, 3, seed + 2);
    for (int64_t k = 0; k < 40000; ++k) {
      if (draws(k, 0) > -0.5244) continue;
      rows.push_back(k % 200);
      cols.push_back(k / 200);
      is_wrong.push_back(draws(k, 1) < -1.6449);
      values.push_back(truth.values[k] + (is_wrong.back() ? error_size * (1 + std::abs(draws(k, 2))) : 0));
    }
  }

  Matrix truth{0, 0};
  std::vector<int64_t> rows;
  std::vector<int64_t> cols;
  std::vector<bool> is_wrong;
  Vector values;
};

TEST(RobustCompletion, RecoversTheMatrixAndFindsTheWrongEntries) {
  for (const Observations& seen : {Observations(1, 0, 10), Observations(11, 0, 1e6), Observations(21, 2, -100)}) {
    const Solver solver(Problem::model(rmopt_model_robust_completion, 200, 200, 3, seen.rows.data(), seen.cols.data(),
                                       seen.values.data(), size_of(seen.values)),
                        "auto");
    EXPECT_EQ(solver.set("max_evaluations", 300).run(), RMOPT_CONVERGED) << solver.message();
    const double error = distance(solver.point(), seen.truth.values) / norm(seen.truth.values);
    std::printf("robust completion: relative error %.1e, %.0f evaluations\n", error, solver["evaluations"]);
    EXPECT_LT(error, 1e-6);
    const Vector fitted = solver.array("prox_point");
    std::vector<bool> is_blamed;
    for (std::size_t k = 0; k < fitted.size(); ++k) is_blamed.push_back(fitted[k] != seen.values[k]);
    EXPECT_TRUE(is_blamed == seen.is_wrong);
  }
}

TEST(RobustCompletion, BadObservationsAreRefusedByName) {
  const std::vector<int64_t> indices{0, 1, 4};
  const Vector values{1, NAN, 3};
  const auto refused = [&](int64_t rows, int64_t cols, int64_t rank, int64_t count, const char* words) {
    rmopt_problem* problem = nullptr;
    const rmopt_status status =
        rmopt_model_robust_completion(rows, cols, rank, indices.data(), indices.data(), values.data(), count, &problem);
    return refusal(status, RMOPT_INVALID_ARGUMENT, words);
  };
  EXPECT_EQ(refused(4, 5, 2, 3, "row_indices[2] is 4"), "");
  EXPECT_EQ(refused(5, 4, 2, 3, "col_indices[2] is 4"), "");
  EXPECT_EQ(refused(5, 5, 2, 3, "values[1]"), "");
  EXPECT_EQ(refused(5, 5, 6, 1, "rank"), "");
  EXPECT_EQ(refused(5, 5, 2, 0, "count is 0"), "");
}

}  // namespace
