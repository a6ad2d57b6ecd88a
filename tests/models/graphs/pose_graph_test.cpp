#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/maps.hpp"
#include "linalg/sparse/cholesky.hpp"

namespace {

using namespace fixtures;

// A path through a square lattice, row by row, with a loop closure to the row before at every other pose.
struct Lattice {
  Lattice(int64_t dimension, int64_t side, double noise) : d(dimension), motions(rmopt_manifold_rigid_motions, d) {
    for (int64_t k = 0; k < side * side; ++k) {
      Matrix pose(d, d + 1, motions.random_point(k));
      const int64_t row = k / side;
      pose(0, d) = static_cast<double>(row % 2 == 0 ? k % side : side - 1 - k % side);
      pose(1, d) = static_cast<double>(row);
      truth.insert(truth.end(), pose.values.begin(), pose.values.end());
      if (k > 0) measure(k - 1, k, noise);
      if (row > 0 && k % 2 == 1) measure(k, 2 * row * side - 1 - k, noise);
    }
  }

  // As a (d + 1) x (d + 1) matrix.
  Matrix homogeneous(const Vector& poses, int64_t k) const {
    Matrix full = identity(d + 1);
    for (int64_t i = 0; i < d * (d + 1); ++i) full(i % d, i / d) = poses[k * d * (d + 1) + i];
    return full;
  }

  Vector between(const Vector& poses, int64_t i, int64_t j) const {
    const Matrix full = solved(homogeneous(poses, i), homogeneous(poses, j));
    Vector motion;
    for (int64_t k = 0; k < d * (d + 1); ++k) motion.push_back(full(k % d, k / d));
    return motion;
  }

  void measure(int64_t i, int64_t j, double noise) {
    const Vector exact = between(truth, i, j);
    const Vector motion =
        motions.apply(rmopt_manifold_retract, exact, scaled(noise, motions.random_tangent(exact, 7 * i + j)));
    from.push_back(i);
    to.push_back(j);
    measurements.insert(measurements.end(), motion.begin(), motion.end());
    kappa.push_back(static_cast<double>(2 + j % 3));
    tau.push_back(static_cast<double>(1 + i % 2));
  }

  rmopt_status create(const char* loss, double scale, rmopt_problem** out) const {
    return rmopt_model_pose_graph(from.data(), to.data(), measurements.data(), std::ssize(from), d, kappa.data(),
                                  tau.data(), loss, scale, out);
  }

  Problem model(const char* loss = "squared", double scale = 1) const {
    return Problem::model([&](rmopt_problem** out) { return create(loss, scale, out); });
  }

  double cost(const Vector& poses) const {
    double sum = 0;
    for (int64_t e = 0; e < std::ssize(from); ++e) {
      const Matrix misfit = homogeneous(poses, to[e]) - homogeneous(poses, from[e]) * homogeneous(measurements, e);
      for (int64_t k = 0; k < size_of(misfit.values); ++k)
        sum += (k / (d + 1) < d ? kappa[e] : tau[e]) * std::pow(misfit.values[k], 2);
    }
    return sum;
  }

  // Of the last pose, seen from the first.
  double error(const Vector& poses) const {
    const int64_t last = size_of(truth) / (d * (d + 1)) - 1;
    return distance(between(poses, 0, last), between(truth, 0, last));
  }

  int64_t d;
  Manifold motions;
  Vector truth;
  std::vector<int64_t> from;
  std::vector<int64_t> to;
  Vector measurements;
  Vector kappa;
  Vector tau;
};

TEST(PoseGraph, TheChordalStartIsExactWithoutNoise) {
  for (const int64_t d : {2, 3}) {
    const Lattice graph(d, 8, 0);
    const Solver solver(graph.model(), "auto");
    ok(rmopt_solver_start(solver, nullptr, 0));
    EXPECT_LT(graph.error(solver.point()), 1e-6);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  }
}

TEST(PoseGraph, EveryLinearSolverReachesTheMinimumThatLbfgsFindsFromTheTruth) {
  for (const int64_t d : {2, 3}) {
    const Lattice graph(d, 6, 0.2);
    const Solver reference(graph.model(), "lbfgs");
    EXPECT_EQ(reference.start(graph.truth).run(), RMOPT_CONVERGED) << reference.message();
    for (const char* linear_solver : linear_solvers()) {
      const Solver solver(graph.model(), "auto");
      EXPECT_EQ(solver.set("linear_solver", linear_solver).run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(solver["cost"], graph.cost(solver.point()), 1e-12);
      EXPECT_NEAR(solver["cost"], reference["cost"], 1e-9) << linear_solver;
      EXPECT_LT(solver["evaluations"], 20) << linear_solver;
    }
  }
}

TEST(PoseGraph, ALargeGraphReusesItsFactorDespiteTheFreeGauge) {
  for (const int64_t d : {2, 3}) {
    const Lattice graph(d, rmopt::has_sparse_cholesky() ? 40 : 14, 0.05);
    const Solver solver(graph.model(), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_LT(solver["cost"], graph.cost(graph.truth));
    EXPECT_LT(solver["iterations"], 12);
    EXPECT_LE(solver["factorisations"], 2);
  }
}

TEST(PoseGraph, ARobustLossSurvivesFalseLoopClosures) {
  for (const int64_t d : {2, 3}) {
    Lattice graph(d, 10, 0.02);
    for (int64_t k = 0; k < 8; ++k) {
      graph.measure(5 * k, 5 * k + 1, 0);
      graph.to.back() = 97 - 7 * k;
    }
    const Solver plain(graph.model(), "auto");
    const Solver robust(graph.model("cauchy", 0.1), "auto");
    plain.set("max_iterations", 30).run();
    EXPECT_EQ(robust.run(), RMOPT_CONVERGED) << robust.message();
    EXPECT_GT(graph.error(plain.point()), 2);
    EXPECT_LT(graph.error(robust.point()), 0.3);
  }
}

// With a prior that holds the first pose, its covariance is that of the prior.
TEST(PoseGraph, APriorFixesTheGaugeAndGivesACovariance) {
  const Lattice graph(2, 6, 0.05);
  const Problem problem = graph.model();
  const int64_t index = 4;
  double variance = 0;
  const auto covariance = [&] {
    const Solver solver(problem, "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    return rmopt_problem_covariance(problem, solver.point().data(), size_of(graph.truth), &index, 1, 0, &variance);
  };
  EXPECT_EQ(refusal(covariance(), RMOPT_NUMERICAL_FAILURE, "gauge"), "");
  const Residuals prior = linear_residuals(10 * identity(6), {10, 0, 0, 10, 0, 0});
  ok(rmopt_problem_add_residuals(problem, 0, map_of(prior, JacobianForm::kDense), "squared", 1, 1));
  ok(covariance());
  EXPECT_NEAR(variance, 0.01, 1e-8);
}

TEST(PoseGraph, BadGraphsAreRefusedWithTheirCause) {
  const auto refused = [](const std::function<void(Lattice&)>& spoil, const char* words) {
    Lattice graph(2, 3, 0.1);
    spoil(graph);
    rmopt_problem* problem = nullptr;
    return refusal(graph.create("squared", 1, &problem), RMOPT_INVALID_ARGUMENT, words);
  };
  const auto add_island = [](Lattice& graph) {
    graph.measure(0, 1, 0);
    graph.from.back() = 9;
    graph.to.back() = 10;
  };
  EXPECT_EQ(refused(add_island, "in 2 pieces, and no path joins pose 0 to pose 9"), "");
  EXPECT_EQ(refused([](Lattice& graph) { graph.to[3] = 100000000; }, "is in no edge"), "");
  EXPECT_EQ(refused([](Lattice& graph) { graph.to[2] = -1; }, "edge 2 has the pose index -1"), "");
  EXPECT_EQ(refused([](Lattice& graph) { graph.to[1] = graph.from[1]; }, "edge 1 joins pose 1 to itself"), "");
  EXPECT_EQ(refused([](Lattice& graph) { graph.tau[4] = 0; }, "translation_weights[4] is 0"), "");
  EXPECT_EQ(refused([](Lattice& graph) { graph.measurements[6] += 1; }, "edge 1 is no rigid motion"), "");
}

}  // namespace
