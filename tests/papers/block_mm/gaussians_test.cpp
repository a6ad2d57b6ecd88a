// Li, Balzano, Needell and Lyu, sections 5.1 and 5.3.
#include <gtest/gtest.h>

#include "papers/block_mm/instances.hpp"

namespace {

using namespace instances;

Matrix covariance_of(const Vector& x, int64_t n) { return {n, n, slice(x, n, n * n)}; }

Matrix random_covariance(int64_t n, uint64_t seed) {
  const Matrix root = gaussian(n, 2 * n, seed);
  return (0.5 / static_cast<double>(n)) * (root * transposed(root));
}

Matrix matrix_function(const Matrix& a, double (*function)(double)) {
  const Eigen parts = eigen(a);
  Matrix diagonal(a.rows, a.rows);
  for (int64_t i = 0; i < a.rows; ++i) diagonal(i, i) = function(parts.values[i]);
  return parts.vectors * diagonal * transposed(parts.vectors);
}

Vector solution(const Solver& solver) {
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  const Vector costs = solver.history("cost");
  for (std::size_t k = 1; k < costs.size(); ++k) EXPECT_LE(costs[k], costs[k - 1] + 1e-11) << "sweep " << k;
  return solver.point();
}

void expect_right_gradient(const Problem& problem, const Vector& x) {
  int32_t passed = 0;
  const char* verdict = nullptr;
  ok(rmopt_problem_check_gradient(problem, x.data(), size_of(x), 1, &passed, nullptr, &verdict));
  EXPECT_TRUE(passed) << verdict;
}

Problem inference(int64_t n, Cost& potential) {
  const auto callback = [](const double* x, double* value, double* gradient, void* user) -> int32_t {
    std::array<double, 16> unwanted{};
    *value = (*static_cast<Cost*>(user))(x, gradient != nullptr ? gradient : unwanted.data());
    return RMOPT_CONTINUE;
  };
  return Problem::model(rmopt_model_gaussian_inference, n, +callback, static_cast<void*>(&potential));
}

TEST(GaussianInference, AGaussianTargetIsRecoveredAtAnyScale) {
  constexpr int64_t kN = 6;
  for (const double unit : {1.0, 1e-2, 30.0}) {
    SCOPED_TRACE(unit);
    const Matrix mean = 3 * unit * gaussian(kN, 1, 1);
    const Matrix covariance = unit * unit * random_covariance(kN, 2);
    const Matrix precision = solved(covariance, identity(kN));
    Cost potential = [&](const double* x, double* gradient) {
      const Matrix offset = Matrix(kN, 1, Vector(x, x + kN)) - mean;
      const Vector force = (precision * offset).values;
      std::copy(force.begin(), force.end(), gradient);
      return dot(offset.values, force) / 2;
    };
    const Solver solver(inference(kN, potential), "auto");
    // The default test counts a point that is smaller than both its start and 1 as that large.
    if (unit < 1) solver.set("relative_tolerance", 1e-8 * unit);
    const Vector x = solution(solver);
    EXPECT_LT(distance(slice(x, 0, kN), mean.values), 1e-6 * unit);
    EXPECT_LT(distance(covariance_of(x, kN).values, covariance.values), 1e-6 * unit * unit);
    double log_normaliser = 0;
    for (const double variance : eigen(covariance).values)
      log_normaliser += std::log(4 * std::acos(0.0) * variance) / 2;
    EXPECT_NEAR(solver["cost"], -log_normaliser, 1e-10);
  }
}

// For V = a x² / 2, the step from N(m, s²) solves a m′ + λ (m′ − m) = 0 and a s′ − 1 / s′ + λ (s′ − s) = 0.
TEST(GaussianInference, ASweepIsOneStepOfTheJkoScheme) {
  Cost potential = diagonal_cost({1.5});
  const Solver solver(inference(1, potential), "block_mm");
  solver.set("lambda", 2.0).set("inner_tolerance", 1e-10).start({5, 4}).step();
  EXPECT_NEAR(solver.point()[0], 2, 1e-8);
  EXPECT_NEAR(solver.point()[1], 1, 1e-8);
}

TEST(GaussianInference, OnALogisticPosteriorTheGradientIsRightAndTheSweepsAgreeWithLbfgs) {
  constexpr int64_t kN = 5;
  Matrix rows = gaussian(60, kN, 3);
  const Matrix scores = rows * gaussian(kN, 1, 4) + gaussian(60, 1, 5);
  for (int64_t k = 0; k < size_of(rows.values); ++k) rows.values[k] *= scores.values[k % 60] > 0 ? 1 : -1;
  Cost potential = [&](const double* x, double* gradient) {
    double value = diagonal_cost(Vector(kN, 0.1))(x, gradient);
    const Vector margins = (rows * Matrix(kN, 1, Vector(x, x + kN))).values;
    for (int64_t i = 0; i < rows.rows; ++i) {
      value += std::log1p(std::exp(-margins[i]));
      for (int64_t j = 0; j < kN; ++j) gradient[j] -= rows(i, j) / (1 + std::exp(margins[i]));
    }
    return value;
  };
  const Problem problem = inference(kN, potential);
  expect_right_gradient(problem, problem.manifold().random_point(1));
  const Vector x = solution(Solver(problem, "block_mm"));
  EXPECT_LT(distance(solution(Solver(problem, "lbfgs")), x), 1e-6);
}

class OptimisticLikelihood : public testing::Test {
 protected:
  static constexpr int64_t kN = 10;

  Problem model(double mean_radius, double covariance_radius) const {
    return Problem::model(rmopt_model_optimistic_likelihood, samples_.values.data(), kN, samples_.cols,
                          mean_.values.data(), covariance_.values.data(), mean_radius, covariance_radius);
  }

  Matrix sample_mean() const {
    return (1.0 / samples_.cols) * (samples_ * Matrix(samples_.cols, 1, Vector(samples_.cols, 1)));
  }

  Matrix scatter_about(const Matrix& m) const {
    const Matrix centred = samples_ - m * Matrix(1, samples_.cols, Vector(samples_.cols, 1));
    return (1.0 / samples_.cols) * (centred * transposed(centred));
  }

  static void expect_same_direction(const Vector& a, const Vector& b) {
    EXPECT_LT(distance(scaled(1 / norm(a), a), scaled(1 / norm(b), b)), 1e-6);
  }

  // Each block is on the edge of its ball, and its gradient points to the centre.
  void expect_optimal_on_the_edges(const Vector& x, double mean_radius, double covariance_radius) const {
    const Matrix m(kN, 1, slice(x, 0, kN));
    const Matrix c = covariance_of(x, kN);
    EXPECT_NEAR(distance(m.values, mean_.values), mean_radius, 1e-9);
    expect_same_direction(solved(c, m - sample_mean()).values, (mean_ - m).values);
    const Matrix whitener = matrix_function(c, [](double v) { return 1 / std::sqrt(v); });
    const Matrix inward = matrix_function(whitener * covariance_ * whitener, [](double v) { return std::log(v); });
    EXPECT_NEAR(norm(inward.values) / std::sqrt(2.0), covariance_radius, 1e-9);
    expect_same_direction((identity(kN) - whitener * scatter_about(m) * whitener).values, inward.values);
  }

  Matrix samples_ = gaussian(kN, kN, 1) * gaussian(kN, 50, 2);
  Matrix mean_ = gaussian(kN, 1, 3);
  Matrix covariance_ = random_covariance(kN, 4);
};

TEST_F(OptimisticLikelihood, LargeBallsGiveTheSampleMeanAndCovariance) {
  const Problem problem = model(100, 100);
  expect_right_gradient(problem, problem.manifold().random_point(1));
  const Vector x = solution(Solver(problem, "auto"));
  EXPECT_LT(distance(slice(x, 0, kN), sample_mean().values), 1e-10);
  EXPECT_LT(distance(covariance_of(x, kN).values, scatter_about(sample_mean()).values), 1e-10);
}

TEST_F(OptimisticLikelihood, SmallBallsHoldTheAnswerOnTheirEdgesUnderEverySurrogate) {
  const Problem problem = model(0.4, 0.7);
  expect_optimal_on_the_edges(solution(Solver(problem, "auto")), 0.4, 0.7);
  for (const double lambda : {0.01, 0.1, 1.0}) {
    const Solver solver(problem, "block_mm");
    solver.set("surrogate", "riemannian_proximal").set("lambda", lambda).set("relative_tolerance", 1e-10);
    expect_optimal_on_the_edges(solution(solver), 0.4, 0.7);
  }
  const Solver solver(problem, "block_mm");
  expect_optimal_on_the_edges(solution(solver.set("surrogate", "prox_linear").set("relative_tolerance", 1e-10)), 0.4,
                              0.7);
}

TEST_F(OptimisticLikelihood, FewerSamplesThanVariablesOrARadiusOfZeroAreNoTrouble) {
  samples_ = gaussian(kN, 3, 5);
  expect_optimal_on_the_edges(solution(Solver(model(0.4, 2), "auto")), 0.4, 2);
  const Vector x = solution(Solver(model(0, 0), "auto"));
  EXPECT_EQ(slice(x, 0, kN), mean_.values);
  EXPECT_LT(distance(covariance_of(x, kN).values, covariance_.values), 1e-13);
}

TEST_F(OptimisticLikelihood, BadDataIsRefusedWithItsPlace) {
  const auto says = [&](double radius, const char* words) {
    rmopt_problem* out = nullptr;
    return refusal(rmopt_model_optimistic_likelihood(samples_.values.data(), kN, samples_.cols, mean_.values.data(),
                                                     covariance_.values.data(), 1, radius, &out),
                   RMOPT_INVALID_ARGUMENT, words);
  };
  EXPECT_EQ(says(-1, "covariance_radius"), "");
  covariance_(2, 2) = -1;
  EXPECT_EQ(says(1, "positive definite"), "");
  mean_(4, 0) = HUGE_VAL;
  EXPECT_EQ(says(1, "mean[4]"), "");
  samples_(3, 7) = NAN;
  EXPECT_EQ(says(1, "samples(3, 7)"), "");
}

}  // namespace
