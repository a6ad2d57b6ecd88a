// He, Li, Jiang, Ma and Zhang, On Relatively Smooth Optimization over Riemannian Manifolds.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/algorithms.hpp"

namespace {

using namespace fixtures;

Problem with_quartic(const Problem& problem) {
  ok(rmopt_problem_set_reference(problem, Handle(rmopt_reference_destroy, rmopt_reference_quartic)));
  return problem;
}

// R-RBGD, P-RBGD and P-RBGD-C.
std::vector<Solver> methods_on(const Problem& problem) {
  return {Solver(problem, "bregman"), Solver(problem, "bregman_projection").set("normal_correction", 0),
          Solver(problem, "bregman_projection").set("normal_correction", 1)};
}

const Solver& as_in_paper(const Solver& solver, double gamma) {
  solver.set("gamma", gamma).set("strong_convexity", 1.0).set("step_fraction", 0.5);
  return solver.set("line_search", "backtracking").set("contraction", 0.5);
}

// The paper's steps for x'diag(1, 2, 3)x on the sphere, with the cubic solved by bisection.
struct ByHand {
  static double cost(const Vector& x) { return x[0] * x[0] + 2 * x[1] * x[1] + 3 * x[2] * x[2]; }

  static Vector direction(const Vector& x, double gamma, bool is_ambient) {
    Vector c(3);
    for (int i = 0; i < 3; ++i) c[i] = 2 * (i + 1 - cost(x)) * x[i] / gamma - (is_ambient ? 2 * x[i] : 0);
    double theta = 0;
    for (double width = 0.5; width > 1e-18; width /= 2) {
      const double trial = theta + width;
      if (dot(c, c) * std::pow(trial, 3) + (is_ambient ? 1 : 2) * trial < 1) theta = trial;
    }
    for (int i = 0; i < 3; ++i) c[i] = -theta * c[i] - (is_ambient ? x[i] : 0);
    return c;
  }

  static Vector moved(Vector x, double alpha, const Vector& v, bool corrects = false) {
    const double normal = corrects ? dot(x, v) : 0;
    for (int i = 0; i < 3; ++i) x[i] += alpha * (v[i] - normal * x[i]);
    return scaled(1 / norm(x), x);
  }
};

TEST(BregmanPaper, AlgorithmsOneAndTwoTakeThePrintedSteps) {
  constexpr double kGamma = 0.05;
  const std::vector<Solver> solvers = methods_on(with_quartic(quadratic_on_sphere()));
  for (int method = 0; method < 3; ++method) {
    Vector x{0.48, 0.6, 0.64};
    as_in_paper(solvers[method], kGamma).start(x);
    int backtracks = 0;
    for (int k = 0; k < 6; ++k) {
      const Vector v = ByHand::direction(x, kGamma, method > 0);
      const auto at = [&](double alpha) { return ByHand::moved(x, alpha, v, method == 2); };
      double alpha = 0.5;
      for (; ByHand::cost(at(alpha)) - ByHand::cost(x) > -kGamma * alpha * dot(v, v) / 4; ++backtracks) alpha /= 2;
      x = at(alpha);
      solvers[method].step();
      EXPECT_LT(distance(solvers[method].point(), x), 1e-11) << method << " " << k;
    }
    EXPECT_GT(backtracks, 0);
  }
}

TEST(BregmanPaper, AlgorithmsThreeAndFourTakeThePrintedSteps) {
  for (const bool is_ambient : {false, true}) {
    const Solver solver(with_quartic(quadratic_on_sphere()),
                        is_ambient ? "stochastic_bregman_projection" : "stochastic_bregman");
    Vector x{0.48, 0.6, 0.64};
    solver.set("step_rule", "constant").set("step_size", 1 / 2.0).set("step_fraction", 0.3).start(x);
    for (int k = 0; k < 6; ++k) {
      x = ByHand::moved(x, 0.3, ByHand::direction(x, 2, is_ambient));
      solver.step();
      EXPECT_LT(distance(solver.point(), x), 1e-13);
    }
  }
}

// The paper's count at 5000×10 is 317, and the count hardly depends on m.
TEST(BregmanPaper, KohnShamTakesAboutThePapersIterationsWithItsOptions) {
  for (const Solver& solver : methods_on(with_quartic(Problem::model(rmopt_model_kohn_sham, 500, 10, 10.0)))) {
    EXPECT_EQ(as_in_paper(solver, 1).set("tolerance", 1e-4).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], 284.2937734667, 1e-8);
    EXPECT_NEAR(solver["iterations"], 317, 80);
  }
}

TEST(BregmanPaper, KohnShamTakesAThirdOfThePapersIterationsWithDefaults) {
  struct Size {
    int64_t m;
    int64_t p;
    double minimum;
    double printed_iterations;
  };
  for (const Size size : {Size{5000, 10, 284.2937734667, 317}, Size{5000, 20, 1944.2937734667, 1282},
                          Size{500, 50, 27674.2937734667, 4938}}) {
    const Solver solver(with_quartic(Problem::model(rmopt_model_kohn_sham, size.m, size.p, 10.0)), "bregman");
    EXPECT_EQ(solver.set("tolerance", 1e-4).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], size.minimum, 1e-7);
    EXPECT_LE(solver["iterations"], size.printed_iterations / 3);
  }
}

TEST(SparsePcaOfDigits, ReachesTheKnownMinimaWithExactZerosInTheProxPoint) {
  struct Answer {
    int64_t p;
    double cost;
    double zeros;
  };
  for (const Answer answer : {Answer{5, -542.34803, 0.47}, Answer{1, -152.578397, 0.31}}) {
    const Problem problem =
        Problem::model(rmopt_model_sparse_pca_covariance, digits_covariance().values.data(), 64, answer.p, 5.0);
    for (const char* method : {"bregman", "proximal_gradient"}) {
      const Solver solver(problem, method);
      EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
      EXPECT_NEAR(solver["cost"], answer.cost, 5e-6);
      const Vector sparse = solver.array("prox_point");
      EXPECT_NEAR(static_cast<double>(std::count(sparse.begin(), sparse.end(), 0)) / size_of(sparse), answer.zeros,
                  0.005);
      EXPECT_LT(distance(sparse, solver.point()), 1e-5);
    }
  }
}

// 44 passes go to batches. The whole sum is evaluated five times on the way, and once at the end.
TEST(PcaOfDigits, BothStochasticMethodsComeWithinAThousandthInFiftyPasses) {
  const Matrix data = (1 / std::sqrt(1796.0)) * centred_digits();
  const Problem problem = Problem::model(rmopt_model_sparse_pca, data.values.data(), 1797, 64, 10, 0.0);
  for (const char* method : {"stochastic_bregman", "stochastic_bregman_projection"}) {
    for (const int seed : {1, 2, 3}) {
      const Solver solver(problem, method);
      solver.set("batch_size", 64).set("seed", seed).set("max_iterations", 44 * 1797 / 64 - 11);
      solver.start(problem.manifold().random_point(seed)).run();
      EXPECT_NEAR(solver["cost"], -887.457621223951, 0.887);
    }
  }
}

}  // namespace
