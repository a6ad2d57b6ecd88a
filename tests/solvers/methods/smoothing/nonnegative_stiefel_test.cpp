// Nonnegative matrices with orthonormal columns have at most one nonzero in a row. The constraints are degenerate at
// every such point, which makes them a hard case for multipliers.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/terms.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kRows = 8;
constexpr int64_t kCols = 3;

// The largest <C, X>, over every way to give each row to one column.
double best_by_brute_force(const Matrix& c) {
  double best = 0;
  for (int64_t code = 0; code < std::llround(std::pow(kCols, kRows)); ++code) {
    Vector squares(kCols);
    for (int64_t row = 0, rest = code; row < kRows; ++row, rest /= kCols) {
      squares[rest % kCols] += std::pow(std::max(c(row, rest % kCols), 0.0), 2);
    }
    double sum = 0;
    for (const double square : squares) sum += std::sqrt(square);
    best = std::max(best, sum);
  }
  return best;
}

TEST(NonnegativeStiefel, TheNearestPointMatchesBruteForce) {
  for (int seed = 1; seed <= 10; ++seed) {
    Matrix c = 0.15 * gaussian(kRows, kCols, seed);
    for (int64_t row = 0; row < kRows; ++row) c(row, row % kCols) += 1;
    const Problem smooth(Manifold(rmopt_manifold_stiefel, kRows, kCols), [&c](const double* x, double* gradient) {
      std::transform(c.values.begin(), c.values.end(), gradient, std::negate());
      return -dot(c.values, {x, x + kRows * kCols});
    });
    const Solver solver(with_term(smooth, box_between({0}, {})), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << seed << ": " << solver.message();
    EXPECT_NEAR(solver["cost"], -best_by_brute_force(c), 1e-6) << seed;
    EXPECT_GT(std::ranges::min(solver.point()), -1e-6) << seed;
  }
}

}  // namespace
