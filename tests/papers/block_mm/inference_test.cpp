// Li, Balzano, Needell and Lyu, section 5.1, on targets that are not Gaussian.
#include <cblas.h>
#include <gtest/gtest.h>

#include "papers/block_mm/instances.hpp"
#include "support/random.hpp"

namespace {

using namespace instances;

// A potential of one variable, which also writes its slope.
using Profile = double (*)(double z, double& slope);

double log_cosh(double z, double& slope) {
  const double small = std::exp(-2 * std::abs(z));
  slope = std::copysign((1 - small) / (1 + small), z);
  return std::abs(z) + std::log(1 + small);
}

double quartic(double z, double& slope) {
  slope = z * z * z;
  return z * slope / 4;
}

// The logarithm of an exponential variable, which is skewed.
double gumbel(double z, double& slope) {
  slope = std::exp(z) - 1;
  return slope - z;
}

struct Moments {
  double mean;
  double deviation;
};

// Solves E V′ = 0 and E V′ (z − m) = 1 by damped steps, with the trapezoidal rule for the expectations.
Moments best_gaussian(Profile profile) {
  Moments best{0, 1};
  for (int step = 0; step < 300; ++step) {
    double force = 0;
    double moment = 0;
    for (int k = -200; k <= 200; ++k) {
      const double z = 0.05 * k;
      double slope = 0;
      profile(best.mean + best.deviation * z, slope);
      slope *= 0.05 * std::exp(-z * z / 2) / std::sqrt(4 * std::acos(0.0));
      force += slope;
      moment += slope * best.deviation * z;
    }
    best = {best.mean - 0.2 * force, best.deviation * std::pow(moment, -0.2)};
  }
  return best;
}

Problem target(int64_t n, int64_t node_count, Cost& potential) {
  const auto callback = [](const double* x, double* value, double* gradient, void* user) -> int32_t {
    std::array<double, 50> unwanted{};
    *value = (*static_cast<Cost*>(user))(x, gradient != nullptr ? gradient : unwanted.data());
    return RMOPT_CONTINUE;
  };
  return Problem::model(rmopt_model_gaussian_inference_with_nodes, n, node_count, +callback,
                        static_cast<void*>(&potential));
}

// V(x) = Σ profile(y_i) for y = Ax. It keeps a reference to A.
Cost sum_over_rows_of(const Matrix& a, Profile profile) {
  return [&a, profile, y = Vector(a.rows)](const double* x, double* gradient) mutable {
    const auto rows = static_cast<int>(a.rows);
    const auto cols = static_cast<int>(a.cols);
    cblas_dgemv(CblasColMajor, CblasNoTrans, rows, cols, 1, a.values.data(), rows, x, 1, 0, y.data(), 1);
    double sum = 0;
    for (double& entry : y) sum += profile(entry, entry);
    cblas_dgemv(CblasColMajor, CblasTrans, rows, cols, 1, a.values.data(), rows, y.data(), 1, 0, gradient, 1);
    return sum;
  };
}

// The largest relative error in the variance of any y_i, where the y_i have different scales.
double variance_error(Profile profile, int64_t n, bool is_rotated, int64_t node_count = 0) {
  Matrix a = is_rotated ? Matrix(n, n, Manifold(rmopt_manifold_stiefel, n, n).random_point(1)) : identity(n);
  for (int64_t k = 0; k < n * n; ++k) a.values[k] *= 0.7 + 0.2 * static_cast<double>(k % n % 4);
  Cost potential = sum_over_rows_of(a, profile);
  const Solver solver(target(n, node_count, potential), "lbfgs");
  EXPECT_EQ(solver.set("tolerance", 1e-3).run(), RMOPT_CONVERGED) << solver.message();
  const Vector x = solver.point();
  const Matrix mean = a * Matrix(n, 1, slice(x, 0, n));
  const Matrix covariance = a * Matrix(n, n, slice(x, n, n * n)) * transposed(a);
  const Moments best = best_gaussian(profile);
  double error = 0;
  for (int64_t i = 0; i < n; ++i) {
    if (node_count == 0) {
      EXPECT_NEAR(mean(i, 0), best.mean, 0.05 * best.deviation);
    }
    error = std::max(error, std::abs(covariance(i, i) / std::pow(best.deviation, 2) - 1));
  }
  return error;
}

TEST(GaussianInference, EveryVarianceOfASeparableTargetIsWithinFivePercentOnAnyAxes) {
  EXPECT_NEAR(std::pow(best_gaussian(log_cosh).deviation, 2), 2.134, 1e-3);
  for (const Profile profile : {log_cosh, quartic, gumbel}) {
    for (const int64_t n : {1, 5, 20, 50}) {
      EXPECT_LT(variance_error(profile, n, false), 0.05) << n;
      EXPECT_LT(variance_error(profile, n, true), 0.05) << n;
    }
  }
}

TEST(GaussianInference, MoreNodesGiveASmallerError) {
  EXPECT_GT(variance_error(log_cosh, 5, true, 40), 0.02);
  EXPECT_LT(variance_error(log_cosh, 5, true, 40000), 0.002);
}

TEST(GaussianInference, AGaussianTargetIsExactWithTheFewestNodesAndFewerAreRefused) {
  const Profile parabola = [](double z, double& slope) { return z * (slope = z) / 2; };
  EXPECT_LT(variance_error(parabola, 7, true, 14), 2e-3);
  const auto callback = [](const double*, double*, double*, void*) -> int32_t { return RMOPT_CONTINUE; };
  for (const int64_t count : {-2, 12, 15}) {
    rmopt_problem* out = nullptr;
    const rmopt_status status = rmopt_model_gaussian_inference_with_nodes(7, count, +callback, nullptr, &out);
    EXPECT_EQ(refusal(status, RMOPT_INVALID_ARGUMENT, "node_count"), "");
  }
}

// With 150 observations the posterior is near enough to a Gaussian for the best one to share its moments.
TEST(GaussianInference, ALogisticPosteriorHasTheMomentsOfALongMetropolisRun) {
  constexpr int64_t kN = 5;
  constexpr int kDraws = 200000;
  Matrix rows = gaussian(150, kN, 3);
  const Matrix scores = 0.5 * (rows * gaussian(kN, 1, 4)) + 1.7 * gaussian(150, 1, 5);
  for (int64_t k = 0; k < size_of(rows.values); ++k) rows.values[k] *= scores.values[k % 150] > 0 ? 1 : -1;
  const Cost likelihood = sum_over_rows_of(rows, [](double margin, double& slope) {
    const double odds = std::exp(-margin);
    slope = -odds / (1 + odds);
    return std::log(1 + odds);
  });
  Cost potential = [&](const double* x, double* gradient) {
    double value = likelihood(x, gradient);
    for (int64_t i = 0; i < kN; ++i) value += 0.1 * x[i] * x[i], gradient[i] += 0.2 * x[i];
    return value;
  };
  const Solver solver(target(kN, 0, potential), "auto");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  const Vector fitted = solver.point();

  rmopt::Random random(1);
  Vector x = slice(fitted, 0, kN);
  Vector proposal(kN);
  Vector unwanted(kN);
  Vector mean(kN);
  Vector square(kN);
  double value = potential(x.data(), unwanted.data());
  for (int draw = 0; draw < kDraws; ++draw) {
    for (int64_t i = 0; i < kN; ++i) proposal[i] = x[i] + 0.2 * random.normal();
    if (const double next = potential(proposal.data(), unwanted.data()); std::log(random.uniform()) < value - next) {
      x = proposal;
      value = next;
    }
    for (int64_t i = 0; i < kN; ++i) mean[i] += x[i] / kDraws, square[i] += x[i] * x[i] / kDraws;
  }
  for (int64_t i = 0; i < kN; ++i) {
    const double variance = square[i] - mean[i] * mean[i];
    EXPECT_NEAR(fitted[i], mean[i], 0.05 * std::sqrt(variance));
    EXPECT_NEAR(fitted[kN + i * (kN + 1)] / variance, 1, 0.05);
  }
}

}  // namespace
