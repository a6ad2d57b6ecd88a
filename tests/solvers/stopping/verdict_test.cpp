// What a stop says, and the costs on which it is easiest to say the wrong thing.
#include <cmath>

#include "fixtures/algorithms.hpp"

namespace {

using namespace fixtures;

const char* const kNewtonTakers[] = {"lbfgs", "trust_region", "conjugate_gradient"};

Cost least_squares(const Matrix& a, const Vector& b) {
  return [a, b](const double* x, double* gradient) {
    const Matrix residual = a * Matrix(a.cols, 1, Vector(x, x + a.cols)) - Matrix(a.rows, 1, b);
    const Vector slopes = (2 * transposed(a) * residual).values;
    std::copy(slopes.begin(), slopes.end(), gradient);
    return dot(residual.values, residual.values);
  };
}

TEST(Verdict, TheEstimatedErrorsAreTheTrueOnes) {
  const Solver solver(Problem(Manifold(rmopt_manifold_sphere, 5), diagonal_cost({0, 1, 2, 4, 8})), "gradient_descent");
  EXPECT_EQ(solver.start({})["estimated_point_error"], INFINITY);
  EXPECT_EQ(solver.set("relative_tolerance", 1e-5).run(), RMOPT_CONVERGED);
  Vector error = solver.point();
  error[0] = 0;
  EXPECT_NEAR(solver["estimated_point_error"] / norm(error), 1, 0.01);
  EXPECT_NEAR(solver["estimated_cost_error"] / solver["cost"], 1, 0.01);
  EXPECT_NE(solver.message().find("Newton step"), std::string::npos) << solver.message();
}

TEST(Verdict, ASingularFitConvergesAtItsMinimum) {
  const Matrix a = gaussian(300, 2, 1) * (1e3 * gaussian(2, 10, 2));
  const Matrix b = gaussian(300, 1, 3);
  const Matrix range = gaussian(300, 2, 1);
  const double least = std::pow(norm((range * solved(transposed(range) * range, transposed(range) * b) - b).values), 2);
  for (const char* algorithm : kNewtonTakers) {
    const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, 10, 1), least_squares(a, b.values)), algorithm);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], least, 1e-10 * least);
  }
}

TEST(Verdict, TheRightGradientOfAPolynomialFitIsNeverBlamed) {
  Matrix powers(15, 8);
  Vector values;
  for (int64_t i = 0; i < powers.rows; ++i) {
    for (int64_t j = 0; j < powers.cols; ++j) powers(i, j) = std::pow(0.12 * i, 2 * j);
    values.push_back(100 * std::abs(std::sin(0.3 * i)));
  }
  for (int seed = 0; seed < 20; ++seed) {
    const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, 8, 1), least_squares(powers, values)), "lbfgs");
    EXPECT_EQ(solver.set("tolerance", 0.0).set("seed", seed).run(), RMOPT_STALLED);
    EXPECT_EQ(solver.message().find("wrong"), std::string::npos) << solver.message();
  }
}

TEST(Verdict, AStartOnARidgeIsNoSolution) {
  // The cost falls away on both sides of x[1] = 0, and the start has the slope of one of them.
  const Cost ridge = [](const double* x, double* gradient) {
    gradient[0] = 2 * (x[0] - 1);
    gradient[1] = 2 * (x[1] - (x[1] >= 0 ? 3 : -3));
    return std::pow(x[0] - 1, 2) + std::pow(std::abs(x[1]) - 3, 2);
  };
  for (const char* algorithm : kNewtonTakers) {
    const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, 2, 1), ridge), algorithm);
    EXPECT_EQ(solver.start({1, 0}).run(), RMOPT_CONVERGED);
    EXPECT_LT(solver["cost"], 1e-14) << algorithm;
  }
}

TEST(Verdict, VariancesOverSixteenDecadesAreEachFound) {
  // log det X + tr X⁻¹D, with X⁻¹ in closed form.
  const Cost likelihood = [](const double* x, double* gradient) {
    const double determinant = x[0] * x[3] - x[1] * x[2];
    const Matrix inverse = 1 / determinant * Matrix(2, 2, {x[3], -x[1], -x[2], x[0]});
    const Matrix product = inverse * Matrix(2, 2, {1e-8, 0, 0, 1e8});
    const Vector slopes = (inverse - product * inverse).values;
    std::copy(slopes.begin(), slopes.end(), gradient);
    return std::log(determinant) + product(0, 0) + product(1, 1);
  };
  for (const char* algorithm : kNewtonTakers) {
    const Solver solver(Problem(Manifold(rmopt_manifold_spd, 2), likelihood), algorithm);
    EXPECT_EQ(solver.start({1, 0, 0, 1}).run(), RMOPT_CONVERGED) << algorithm << ": " << solver.message();
    EXPECT_NEAR(solver.point()[0] / 1e-8, 1, 1e-6) << algorithm;
    EXPECT_NEAR(solver.point()[3] / 1e8, 1, 1e-6) << algorithm;
  }
}

// These are too large for the whole Hessian. A reflection mixes the entries, and they then get units of their own.
TEST(LargeProblems, UnitsAndAFewSoftDirectionsAreFound) {
  constexpr int64_t kSize = 600;
  const Vector answer = gaussian(kSize, 1, 1).values;
  const Vector mirror = scaled(1 / norm(gaussian(kSize, 1, 2).values), gaussian(kSize, 1, 2).values);
  const auto reflect = [&](Vector v) {
    const double share = 2 * dot(mirror, v);
    for (int64_t i = 0; i < kSize; ++i) v[i] -= share * mirror[i];
    return v;
  };
  // The condition number times the rounding of a double must stay well below the error that is asked for.
  for (const auto& sizes : {Vector{10, 1}, {0, 1e-8}}) {
    const double decades = sizes[0];
    const double softest = sizes[1];
    const auto unit = [&](int64_t i) { return std::pow(10, decades * i / kSize); };
    const auto error = [&](const double* x) {
      Vector z(kSize);
      for (int64_t i = 0; i < kSize; ++i) z[i] = x[i] / unit(i) - answer[i];
      return reflect(z);
    };
    const Cost cost = [&](const double* x, double* gradient) {
      const Vector z = error(x);
      Vector slopes(kSize);
      for (int64_t i = 0; i < kSize; ++i) slopes[i] = z[i] * (i < 3 ? softest : 1 + 0.05 * i);
      const Vector reflected = reflect(slopes);
      for (int64_t i = 0; i < kSize; ++i) gradient[i] = reflected[i] / unit(i);
      return dot(z, slopes) / 2;
    };
    for (const char* algorithm : kNewtonTakers) {
      const Solver solver(Problem(Manifold(rmopt_manifold_euclidean, kSize, 1), cost), algorithm);
      EXPECT_EQ(solver.start(Vector(kSize)).run(), RMOPT_CONVERGED) << algorithm << ": " << solver.message();
      EXPECT_LT(norm(error(solver.point().data())), 1e-5 * norm(answer)) << algorithm << ", " << decades;
    }
  }
}

}  // namespace
