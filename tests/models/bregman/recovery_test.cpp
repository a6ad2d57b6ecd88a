#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capi/handles.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

Problem sensing(const Matrix& vectors, const Matrix& truth) {
  const Matrix images = transposed(vectors) * truth;
  Vector measurements(vectors.cols);
  for (int64_t j = 0; j < images.rows; ++j) {
    for (int64_t k = 0; k < images.cols; ++k) measurements[j] += images(j, k) * images(j, k);
  }
  return Problem::model(rmopt_model_quadratic_sensing, vectors.values.data(), vectors.rows, vectors.cols,
                        measurements.data(), truth.cols);
}

// Half the entries of an n×n matrix of rank 3 whose factors are uniform on [1, 4]. Its mean is 18.75 times `scale`.
struct Counts {
  explicit Counts(int64_t n, double scale = 1) : truth(n, n) {
    rmopt::Random random(1);
    Matrix left(n, 3);
    Matrix right(3, n);
    for (double& entry : left.values) entry = 1 + 3 * random.uniform();
    for (double& entry : right.values) entry = 1 + 3 * random.uniform();
    truth = scale * (left * right);
    for (int64_t k = 0; k < n * n; ++k) {
      if (random.uniform() < 0.5) continue;
      rows.push_back(k % n);
      cols.push_back(k / n);
      int arrivals = 0;
      for (double time = 0; (time -= std::log(random.uniform())) < truth.values[k];) ++arrivals;
      counts.push_back(arrivals);
    }
  }

  Problem problem() const {
    return Problem::model(rmopt_model_poisson_completion, truth.rows, truth.cols, 3, rows.data(), cols.data(),
                          counts.data(), size_of(counts));
  }

  double cost(const Matrix& x) const {
    double sum = 0;
    for (std::size_t k = 0; k < counts.size(); ++k)
      sum += x(rows[k], cols[k]) - counts[k] * std::log(x(rows[k], cols[k]));
    return sum;
  }

  Matrix truth;
  std::vector<int64_t> rows;
  std::vector<int64_t> cols;
  Vector counts;
};

Problem pca(const Matrix& data, int64_t p, double weight) {
  return Problem::model(rmopt_model_sparse_pca, data.values.data(), data.rows, data.cols, p, weight);
}

std::vector<Problem> small_models() {
  return {sensing(gaussian(6, 300, 1), gaussian(6, 2, 2)), Counts(20).problem(), Counts(20, 0.1).problem(),
          pca(gaussian(300, 8, 3), 3, 0), pca(gaussian(9, 40, 4), 3, 0)};
}

Vector own_start(const Problem& problem) {
  const Solver solver(problem, "bregman");
  ok(rmopt_solver_start(solver, nullptr, 0));
  return solver.point();
}

TEST(RecoveryModels, GradientsAndHessiansMatchTheCost) {
  for (const Problem& problem : small_models()) {
    const Manifold manifold = problem.manifold();
    const Vector start = own_start(problem);
    const Vector x = manifold.apply(rmopt_manifold_retract, start, manifold.random_tangent(start, 1));
    for (const auto check : {rmopt_problem_check_gradient, rmopt_problem_check_hessian}) {
      int32_t passed = 0;
      const char* verdict = nullptr;
      ok(check(problem, x.data(), size_of(x), 2, &passed, nullptr, &verdict));
      EXPECT_EQ(passed, 1) << verdict;
    }
  }
}

TEST(RecoveryModels, TheMeanOverAllSamplesIsTheObjective) {
  for (const Problem& problem : small_models()) {
    const rmopt::Problem& inside = static_cast<rmopt_problem*>(problem)->problem;
    const Vector x = own_start(problem);
    std::vector<int64_t> twice(2 * inside.sample_count);
    for (std::size_t k = 0; k < twice.size(); ++k) twice[k] = static_cast<int64_t>(k / 2);
    double cost = 0;
    double mean = 0;
    Vector gradient(x.size());
    Vector mean_gradient(x.size(), NAN);
    ok(rmopt_problem_evaluate(problem, x.data(), size_of(x), &cost, gradient.data()));
    ASSERT_TRUE(inside.batch_objective({x, {}}, twice, mean, mean_gradient));
    EXPECT_NEAR(mean, cost, 1e-12 * std::abs(cost));
    EXPECT_LT(distance(mean_gradient, gradient), 1e-12 * norm(gradient));
  }
}

TEST(RecoveryModels, NoStepAllocates) {
  for (const Problem& problem : small_models()) {
    for (const char* method : {"bregman", "bregman_projection", "stochastic_bregman", "trust_region"}) {
      const Solver solver(problem, method);
      ok(rmopt_solver_start(solver.set("max_iterations", 5).set("tolerance", 0.0), nullptr, 0));
      solver.step();
      const int64_t before = allocation_count();
      solver.step();
      EXPECT_EQ(allocation_count(), before) << method;
    }
  }
}

TEST(QuadraticSensing, NoiselessMeasurementsGiveBackTheMatrixFromARandomStart) {
  const Matrix truth = gaussian(50, 3, 2);
  const Matrix wanted = truth * transposed(truth);
  const Problem problem = sensing(gaussian(50, 1500, 1), truth);
  for (const char* method : {"bregman", "bregman_projection"}) {
    const Solver solver(problem, method);
    EXPECT_EQ(solver.start(gaussian(50, 3, 3).values).run(), RMOPT_CONVERGED) << solver.message();
    const Matrix x(50, 3, solver.point());
    EXPECT_LT(distance((x * transposed(x)).values, wanted.values), 1e-6 * norm(wanted.values));
  }
}

TEST(PoissonCompletion, StaysPositiveAndFitsBetterThanTheTruth) {
  const Counts data(100);
  for (const char* method : {"bregman", "bregman_projection"}) {
    const Solver solver(data.problem(), method);
    EXPECT_EQ(solver.set("keep_iterates", -1).run(), RMOPT_CONVERGED) << solver.message();
    for (int k = 0; k <= solver["iterations"]; ++k)
      EXPECT_TRUE(std::isfinite(data.cost({100, 100, solver.iterate(k)})));
    const Matrix x(100, 100, solver.point());
    EXPECT_NEAR(solver["cost"], data.cost(x), 1e-6);
    EXPECT_LT(data.cost(x), data.cost(data.truth));
    EXPECT_LT(distance(x.values, data.truth.values), 0.15 * norm(data.truth.values));
  }
}

TEST(PoissonCompletion, WithZeroCountsEveryMethodConvergesToPositiveRatesNearTheTruth) {
  for (const double mean : {0.1, 1.0, 5.0}) {
    const Counts data(60, mean / 18.75);
    ASSERT_GT(std::count(data.counts.begin(), data.counts.end(), 0.0), 10);
    // The error of an efficient estimate: 351 degrees of freedom, from all the counts.
    const double expected = std::sqrt(351 / (mean * static_cast<double>(data.counts.size())));
    for (const char* method : {"auto", "bregman", "bregman_projection"}) {
      SCOPED_TRACE(testing::Message() << method << " " << mean);
      const Solver solver(data.problem(), method);
      EXPECT_EQ(solver.set("max_iterations", 2000).run(), RMOPT_CONVERGED) << solver.message();
      const Vector x = solver.point();
      EXPECT_GT(*std::min_element(x.begin(), x.end()), 0.02 * mean);
      EXPECT_LT(distance(x, data.truth.values), std::min(1.3 * expected, 0.7) * norm(data.truth.values));
    }
  }
}

TEST(PoissonCompletion, APriorOfZeroGivesThePlainLikelihoodAndCountsThatAreAllZeroHaveAMinimum) {
  Counts data(20, 0.1);
  const Problem plain = Problem::model(rmopt_model_poisson_completion_with_prior, 20, 20, 3, data.rows.data(),
                                       data.cols.data(), data.counts.data(), size_of(data.counts), 0.0);
  double cost = 0;
  ok(rmopt_problem_evaluate(plain, data.truth.values.data(), 400, &cost, nullptr));
  EXPECT_NEAR(cost, data.cost(data.truth), 1e-10);

  std::fill(data.counts.begin(), data.counts.end(), 0);
  const Solver solver(data.problem(), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  for (const double rate : solver.point()) EXPECT_TRUE(rate > 0 && rate < 0.01) << rate;
}

TEST(SparsePca, StartsFromThePrincipalComponentsOfTallWideAndDeficientData) {
  for (const Matrix& data : {gaussian(30, 8, 1), gaussian(6, 20, 2), gaussian(2, 9, 3), Matrix(3, 5)}) {
    const Vector values = eigen(transposed(data) * data).values;
    const Solver solver(pca(data, 4, 0), "bregman");
    ok(rmopt_solver_start(solver, nullptr, 0));
    EXPECT_NEAR(solver["cost"], -std::accumulate(values.begin(), values.begin() + 4, 0.0), 1e-10);
    EXPECT_LT(solver["feasibility"], 1e-14);
  }
}

TEST(SparsePca, WideDataNeedsNoCovariance) {
  const Solver solver(pca(gaussian(3, 200000, 1), 1, 0.5), "proximal_gradient");
  EXPECT_EQ(solver.set("max_iterations", 2).set("tolerance", 0.0).run(), RMOPT_MAX_ITERATIONS);
  EXPECT_LT(solver["cost"], solver.history("cost")[0]);
}

TEST(RecoveryModels, BadDataIsRefusedAndTheEntryNamed) {
  constexpr rmopt_status kInvalid = RMOPT_INVALID_ARGUMENT;
  rmopt_problem* made = nullptr;
  const double good[] = {1, 2, 2, 4};
  const double nan[] = {1, NAN, 3, 4};
  const double negative[] = {1, -2};
  const int64_t inside[] = {0, 1};
  const int64_t outside[] = {0, 2};
  EXPECT_EQ(refusal(rmopt_model_quadratic_sensing(nan, 2, 2, good, 1, &made), kInvalid, "vectors[1]"), "");
  EXPECT_EQ(refusal(rmopt_model_quadratic_sensing(good, 2, 2, nan, 1, &made), kInvalid, "measurements[1]"), "");
  EXPECT_EQ(refusal(rmopt_model_quadratic_sensing(good, 2, 2, good, 3, &made), kInvalid, "3"), "");
  const auto poisson = [&](const int64_t* rows, const int64_t* cols, const double* counts) {
    return rmopt_model_poisson_completion(2, 2, 1, rows, cols, counts, 2, &made);
  };
  EXPECT_EQ(refusal(poisson(inside, inside, negative), kInvalid, "counts[1] is -2"), "");
  EXPECT_EQ(refusal(poisson(inside, inside, nan), kInvalid, "counts[1]"), "");
  EXPECT_EQ(refusal(poisson(outside, inside, good), kInvalid, "row_indices[1] is 2"), "");
  EXPECT_EQ(refusal(poisson(inside, outside, good), kInvalid, "col_indices[1] is 2"), "");
  EXPECT_EQ(refusal(rmopt_model_sparse_pca(nan, 2, 2, 1, 1, &made), kInvalid, "data[1]"), "");
  EXPECT_EQ(refusal(rmopt_model_sparse_pca(good, 2, 2, 1, -1, &made), kInvalid, "weight is -1"), "");
  EXPECT_EQ(refusal(rmopt_model_sparse_pca_covariance(nan, 2, 1, 1, &made), kInvalid, "covariance"), "");
}

}  // namespace
