// The theorems of Chen and Fukuda on geodesically convex problems, and their sparse PCA, which is outside the theory.
#include <gtest/gtest.h>

#include <algorithm>

#include "fixtures/constraints.hpp"

namespace {

using namespace fixtures;

// Armijo's rule has the weaker Theorem 4.9, but meets the bounds of Theorem 4.4 here too.
void expect_proved_rate(const Problem& problem, const Vector& start, double minimum, double lipschitz,
                        double diameter) {
  const double curvature = lipschitz * diameter * diameter;
  for (const std::string rule : {"armijo", "adaptive", "adaptive with L", "diminishing"}) {
    SCOPED_TRACE(rule);
    const Solver solver(problem, "conditional_gradient");
    if (rule == "adaptive with L") solver.set("lipschitz", lipschitz);
    solver.set("step_rule", rule.substr(0, rule.find(' ')).c_str()).set("safeguard", 0).set("max_iterations", 400);
    const int32_t reason = solver.set("keep_history", 2).start(start).run();
    const Vector costs = solver.history("cost");
    const Vector gaps = solver.history("gap");
    EXPECT_TRUE(reason == RMOPT_MAX_ITERATIONS || solver["cost"] - minimum < 1e-12) << solver.message();
    for (const double outside : solver.history("feasibility")) ASSERT_LE(outside, 1e-12);
    for (int k = 0; k < size_of(costs); ++k) {
      ASSERT_GE(costs[k], minimum - 1e-12) << k;
      ASSERT_LE(costs[k] - minimum, gaps[k] + 1e-12) << k;
      if (k < 3) continue;
      ASSERT_LE(costs[k] - minimum, 2 * curvature / k) << k;
      ASSERT_LE(*std::min_element(&gaps[k / 2 + 2], &gaps[k] + 1), 8 * curvature / (k - 2)) << k;
    }
  }
  const Solver defaults(problem, "conditional_gradient");
  EXPECT_EQ(defaults.start(start).run(), RMOPT_CONVERGED) << defaults.message();
  EXPECT_NEAR(defaults["cost"], minimum, 1e-10);
}

TEST(ChenFukuda, TheGapBoundsTheErrorOfAQuadraticOverTheSimplex) {
  // (x − x*)ᵀH(x − x*) + s·x has its minimum 0 at x*, since s vanishes on the support of x* and is positive off it.
  constexpr int64_t kSize = 20;
  const Matrix root = gaussian(kSize, kSize, 1);
  const Matrix hessian = transposed(root) * root;
  const Cost cost = [quadratic = trace_cost(hessian, 1)](const double* x, double* gradient) {
    Vector shifted(x, x + kSize);
    for (int i = 0; i < 5; ++i) shifted[i] -= 0.2;
    double value = quadratic(shifted.data(), gradient);
    for (int i = 5; i < kSize; ++i) {
      value += x[i];
      gradient[i] += 1;
    }
    return value;
  };
  const Problem problem(Manifold(rmopt_manifold_euclidean, kSize, 1), cost);
  expect_proved_rate(within(Set(rmopt_constraint_simplex, 1.0), problem), Vector(kSize, 1.0 / kSize), 0,
                     2 * eigen(hessian).values[0], std::sqrt(2.0));
}

// The points come in pairs, mirrored in a geodesic through the ball's centre, and their mean is on it beyond the ball.
// So the answer is where that geodesic leaves the ball.
void expect_proved_rate_of_mean(const Manifold& manifold, const std::vector<Vector>& points, const Vector& center,
                                double radius, const Vector& answer, double lipschitz) {
  Vector flat;
  double minimum = 0;
  for (const Vector& point : points) {
    flat.insert(flat.end(), point.begin(), point.end());
    minimum += std::pow(manifold.distance(answer, point), 2) / 2 / static_cast<double>(points.size());
  }
  const Problem problem = Problem::model(rmopt_model_frechet_mean, manifold, flat.data(), size_of(center),
                                         static_cast<int64_t>(points.size()), nullptr);
  const Vector start = manifold.apply(rmopt_manifold_exp, center, scaled(radius, manifold.random_tangent(center, 1)));
  expect_proved_rate(within(Set::ball(center, radius), problem), start, minimum, lipschitz, 2 * radius);
}

TEST(ChenFukuda, TheGapBoundsTheErrorOfAMeanOnTheSphereInABall) {
  const std::vector<Vector> points{{0.48, 0.6, 0.64}, {0.48, -0.6, 0.64}, {0.6, 0.48, 0.64}, {0.6, -0.48, 0.64}};
  expect_proved_rate_of_mean(Manifold(rmopt_manifold_sphere, 3), points, {0, 0, 1}, 0.5,
                             {std::sin(0.5), 0, std::cos(0.5)}, 1);
}

TEST(ChenFukuda, TheGapBoundsTheErrorOfAMeanOfSpdMatricesInABall) {
  // Here the mirrors are the signs of the off-diagonal entries and the order of the coordinates, which fix t·I. Every
  // distance is below 4 and the curvature at least −1/2, so the Hessian is below √8 coth √8.
  const std::vector<Vector> points{{5, 2, 2, 2}, {5, -2, -2, 2}, {2, 2, 2, 5}, {2, -2, -2, 5}};
  const double edge = std::exp(1 / std::sqrt(2.0));
  expect_proved_rate_of_mean(Manifold(rmopt_manifold_spd, 2), points, {1, 0, 0, 1}, 1, {edge, 0, 0, edge}, 2.9);
}

// The distance from 0 to the tangent part of −2CX + weight ∂|X|₁, where entries below 1e-6 count as zeros, by
// alternating projections.
double subgradient_residual(const Matrix& covariance, const Matrix& x, double weight) {
  const Matrix gradient = -2 * (covariance * x);
  Matrix force(x.rows, x.cols);
  Matrix residual(x.rows, x.cols);
  for (int k = 0; k < 200; ++k) {
    for (int64_t i = 0; i < size_of(x.values); ++i) {
      force.values[i] = std::abs(x.values[i]) > 1e-6
                            ? std::copysign(weight, x.values[i])
                            : std::clamp(force.values[i] - residual.values[i], -weight, weight);
    }
    const Matrix normal = transposed(x) * (gradient + force);
    residual = gradient + force - 0.5 * (x * (normal + transposed(normal)));
  }
  return norm(residual.values);
}

Problem sparse_pca(const Matrix& covariance, int64_t p, double weight) {
  const Manifold manifold =
      p == 1 ? Manifold(rmopt_manifold_sphere, covariance.rows)
             : Manifold(rmopt_manifold_with_retraction, Manifold(rmopt_manifold_stiefel, covariance.rows, p), "polar");
  return with_l1(weight, Problem(manifold, trace_cost(-1 * covariance, p)));
}

Matrix random_covariance(int64_t n, double length) {
  const Matrix a = standardised(gaussian(n, n, 1), length);
  return transposed(a) * a;
}

TEST(ChenFukuda, EveryDefaultRunOfSparsePcaEndsAtAStationaryPoint) {
  for (const auto& [n, p] : {std::pair{60, 1}, std::pair{24, 3}}) {
    for (const double length : {1.0, std::sqrt(n)}) {
      const Matrix covariance = random_covariance(n, length);
      const double scale = 2 * eigen(covariance).values[0];
      for (const char* algorithm : {"conditional_gradient", "accelerated_conditional_gradient"}) {
        for (int seed = 1; seed <= 20; ++seed) {
          SCOPED_TRACE(testing::Message() << algorithm << ", p " << p << ", length " << length << ", seed " << seed);
          const Solver solver(sparse_pca(covariance, p, 0.1), algorithm);
          EXPECT_EQ(solver.set("seed", seed).run(), RMOPT_CONVERGED) << solver.message();
          EXPECT_LT(subgradient_residual(covariance, {n, p, solver.point()}, 0.1), 1e-6 * scale);
        }
      }
    }
  }
}

TEST(ChenFukuda, AsPrintedItStallsShortOfAStationaryPointAndSaysSo) {
  const Matrix covariance = random_covariance(60, 1);
  const Solver solver(sparse_pca(covariance, 1, 0.1), "conditional_gradient");
  EXPECT_EQ(solver.set("safeguard", 0).run(), RMOPT_STALLED);
  EXPECT_GT(subgradient_residual(covariance, {60, 1, solver.point()}, 0.1), 1e-2);
  const double stuck = solver["cost"];
  EXPECT_EQ(solver.set("safeguard", 1).run(), RMOPT_CONVERGED);
  EXPECT_LT(solver["cost"], stuck - 1e-4);
}

TEST(ChenFukuda, SparsePcaOfTheDigitsReachesTheKnownAnswers) {
  const Matrix& covariance = digits_covariance();
  const Vector components = eigen(covariance).vectors.values;
  for (const auto& [p, answer] : {std::pair{1, -152.578397}, std::pair{5, -542.34803}}) {
    for (const char* algorithm : {"conditional_gradient", "accelerated_conditional_gradient"}) {
      const Solver solver(sparse_pca(covariance, p, 5), algorithm);
      EXPECT_EQ(solver.start({components.begin(), components.begin() + 64 * p}).run(), RMOPT_CONVERGED);
      EXPECT_NEAR(solver["cost"], answer, 1e-7 * -answer) << algorithm;
      const Vector sparse = solver.array("prox_point");
      EXPECT_NEAR(std::count(sparse.begin(), sparse.end(), 0.0) / (64.0 * p), p == 1 ? 0.31 : 0.47, 0.01);
    }
  }
}

// Only the weak term tells X from its rotations, so steps without momentum would take far more than the default limit.
TEST(ChenFukuda, DefaultOptionsConvergeOnTheStiefelProblemsOfTables4And5) {
  const Matrix drawn = gaussian(100, 100, 1);
  const Matrix a = standardised(drawn + transposed(drawn), 10);
  const Matrix covariance = transposed(a) * a;
  for (const double weight : {0.1, 1.0}) {
    const Problem problem =
        Problem::model(rmopt_model_sparse_pca_covariance, covariance.values.data(), 100, 10, weight);
    const Solver solver(problem, "conditional_gradient");
    EXPECT_EQ(solver.start(problem.manifold().random_point(2)).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(subgradient_residual(covariance, {100, 10, solver.point()}, weight), 1e-2 * weight);
    const Vector restricted = solver.history("restricted");
    EXPECT_GT(std::count(restricted.begin(), restricted.end(), 0.0), 10);
  }
}

// One inner iteration from d = 0, where the differentiated retraction is the identity.
TEST(ChenFukuda, TheSubgradientSolverRunsAlgorithm2AsPrinted) {
  constexpr double kWeight = 0.5;
  constexpr double kRadius = 2;
  const Matrix root = gaussian(9, 9, 1);
  const Matrix covariance = transposed(root) * root;
  const Problem problem = sparse_pca(covariance, 3, kWeight);
  const Matrix x(9, 3, problem.manifold().random_point(2));
  const auto tangent = [&](const Matrix& v) { return v - 0.5 * (x * (transposed(x) * v + transposed(v) * x)); };
  const auto retracted = [&](const Matrix& d) {
    return problem.manifold().apply(rmopt_manifold_retract, x.values, d.values);
  };
  const Matrix gradient = tangent(-2 * (covariance * x));
  const auto model = [&](const Matrix& d, const Vector& y) {
    double value = dot(gradient.values, d.values);
    for (int k = 0; k < 27; ++k) value += kWeight * (std::abs(y[k]) - std::abs(x.values[k]));
    return value;
  };

  const double step = kRadius / std::max(norm(gradient.values), kWeight * std::sqrt(27.0));
  Matrix trial(9, 3);
  Matrix d(9, 3);
  for (int k = 0; k < 20; ++k) {
    Matrix subgradient = x + trial;
    for (double& entry : subgradient.values) entry = std::copysign(kWeight, entry);
    trial = trial - (step / 20) * (gradient + tangent(subgradient));
    if (model(trial, (x + trial).values) < model(d, (x + d).values)) d = trial;
  }
  ASSERT_LT(model(d, retracted(d)), -1e-4 * dot(d.values, d.values) / step);

  const Solver solver(problem, "conditional_gradient");
  solver.set("inner_solver", "subgradient").set("radius", kRadius).set("max_inner_iterations", 1);
  solver.set("safeguard", 0).set("step_rule", "diminishing").start(x.values);
  EXPECT_NEAR(solver["gap"], -model(d, retracted(d)), 1e-5);
  solver.step();
  EXPECT_LT(distance(solver.point(), retracted(d)), 1e-6);
}

}  // namespace
