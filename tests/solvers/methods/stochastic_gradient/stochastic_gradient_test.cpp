#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "fixtures/algorithms.hpp"
#include "fixtures/manifold_catalogue.hpp"

namespace {

using namespace fixtures;

// The mean over the rows a of a matrix of `loss(a'x, row)`, for each of the `columns` of x. The loss writes its slope.
Problem mean_over_rows(const Manifold& manifold, const Matrix& data, int64_t columns,
                       const std::function<double(double product, int64_t row, double& slope)>& loss) {
  Problem problem(manifold);
  const auto batch = [=, rows = transposed(data)](const double* x, const int64_t* samples, int64_t count, double* cost,
                                                  double* gradient) {
    const int64_t n = rows.rows;
    *cost = 0;
    for (int64_t k = 0; k < count; ++k) {
      const double* a = &rows.values[samples[k] * n];
      for (int64_t j = 0; j < columns; ++j) {
        double slope = 0;
        *cost += loss(std::inner_product(a, a + n, x + j * n, 0.0), samples[k], slope) / static_cast<double>(count);
        slope /= static_cast<double>(count);
        for (int64_t i = 0; gradient != nullptr && i < n; ++i) gradient[j * n + i] += slope * a[i];
      }
    }
    return RMOPT_CONTINUE;
  };
  problem.set_batch_objective(batch, data.rows);
  return problem;
}

// By how much of the variance that five components can explain a run with default options falls short.
double shortfall_on_digits(const char* algorithm, int32_t expected_reason) {
  const auto samples = static_cast<double>(centred_digits().rows);
  const Solver solver(mean_over_rows(Manifold(rmopt_manifold_grassmann, 64, 5), centred_digits(), 5,
                                     [&](double product, int64_t, double& slope) {
                                       slope = -2 * product * samples / (samples - 1);
                                       return slope * product / 2;
                                     }),
                      algorithm);
  EXPECT_EQ(solver.run(), expected_reason) << solver.message();
  const Vector values = eigen(digits_covariance()).values;
  return std::abs(1 + solver["cost"] / std::accumulate(values.begin(), values.begin() + 5, 0.0));
}

TEST(VarianceReducedGradient, FindsThePrincipalComponentsOfTheDigitsToFullAccuracy) {
  EXPECT_LT(shortfall_on_digits("variance_reduced_gradient", RMOPT_CONVERGED), 1e-12);
}

TEST(VarianceReducedGradient, SolvesNoisyLeastSquaresWithAnyBatchesAndWithAGivenStep) {
  Matrix a = gaussian(1000, 8, 1);
  for (int64_t i = 0; i < size_of(a.values); ++i) a.values[i] *= std::pow(0.7, i / a.rows);
  const Matrix b = a * gaussian(8, 1, 2) + gaussian(1000, 1, 3);
  const Vector answer = solved(transposed(a) * a, transposed(a) * b).values;
  const Problem problem =
      mean_over_rows(Manifold(rmopt_manifold_euclidean, 8, 1), a, 1, [&](double product, int64_t row, double& slope) {
        slope = product - b.values[row];
        return slope * slope / 2;
      });
  for (const char* sampling : {"reshuffle", "replacement"}) {
    for (const int batch_size : {1, 16, 1000}) {
      const Solver solver(problem, "variance_reduced_gradient");
      EXPECT_EQ(solver.set("sampling", sampling).set("batch_size", batch_size).run(), RMOPT_CONVERGED)
          << solver.message();
      EXPECT_LT(distance(solver.point(), answer), 1e-6) << sampling << " " << batch_size;
    }
  }
  const Solver fixed(problem, "variance_reduced_gradient");
  EXPECT_EQ(fixed.set("step_size", 0.25).run(), RMOPT_CONVERGED) << fixed.message();
  EXPECT_EQ(fixed["step_size"], 0.25);
  EXPECT_LT(distance(fixed.point(), answer), 1e-6);
}

TEST(Adam, FindsThePrincipalComponentsOfTheDigitsToATenthOfAPercent) {
  EXPECT_LT(shortfall_on_digits("adam", RMOPT_MAX_ITERATIONS), 1e-3);
}

TEST(Adam, TakesThePrintedStepsInAEuclideanSpace) {
  const Vector curvatures{1, 30};
  for (const int amsgrad : {0, 1}) {
    const Solver solver(sampled_problem(Manifold(rmopt_manifold_euclidean, 2, 1), diagonal_cost(curvatures)), "adam");
    solver.set("step_rule", "constant").set("step_size", 0.1).set("beta2", 0.9).set("epsilon", 1e-3);
    solver.set("amsgrad", amsgrad).set("max_iterations", 30).start({1, -2}).run();
    for (const int i : {0, 1}) {
      double x = i == 0 ? 1 : -2;
      double mean = 0;
      double square = 0;
      double used = 0;
      for (int t = 1; t <= 30; ++t) {
        const double gradient = 2 * curvatures[i] * x;
        mean = 0.9 * mean + 0.1 * gradient;
        square = 0.9 * square + 0.1 * gradient * gradient;
        used = amsgrad != 0 ? std::max(used, square) : square;
        x -= 0.1 * mean / (1 - std::pow(0.9, t)) / (std::sqrt(used / (1 - std::pow(0.9, t))) + 1e-3);
      }
      EXPECT_NEAR(solver.point()[i], x, 1e-12);
    }
  }
}

TEST(Adam, MovesEachFactorAlikeHoweverLittleItWeighs) {
  const Manifold sphere(rmopt_manifold_sphere, 2);
  const Manifold nested = product_of({sphere, Manifold(rmopt_manifold_power, sphere, 2)});
  const Solver solver(sampled_problem(nested, diagonal_cost({1, 2, 1e-6, 2e-6, 1e6, 2e6})), "adam");
  solver.set("max_iterations", 15).start({0.6, 0.8, 0.6, 0.8, 0.6, 0.8}).run();
  const Vector x = solver.point();
  EXPECT_GT(x[0], 0.9);
  for (int i = 2; i < 6; ++i) EXPECT_NEAR(x[i], x[i % 2], 1e-12);
}

}  // namespace
