// The Bregman and proximal methods with their references, terms and batches.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"

namespace {

using namespace fixtures;
using Reference = Handle<rmopt_reference>;

constexpr const char* kProximalMethods[] = {"bregman", "proximal_gradient"};

void add_l1(const Problem& problem, double weight, int64_t block = RMOPT_WHOLE_POINT) {
  ok(rmopt_problem_add_term(problem, block, Handle(rmopt_term_destroy, rmopt_term_l1, weight), nullptr));
}

Cost distance_to(const Vector& target, double factor = 1) {
  return [=](const double* x, double* gradient) {
    double cost = 0;
    for (std::size_t i = 0; i < target.size(); ++i) {
      gradient[i] = factor * (x[i] - target[i]);
      cost += gradient[i] * (x[i] - target[i]) / 2;
    }
    return cost;
  };
}

Problem digits_pca(int64_t p, double weight) {
  const Matrix data = (1 / std::sqrt(1796.0)) * centred_digits();
  return Problem::model(rmopt_model_sparse_pca, data.values.data(), data.rows, data.cols, p, weight);
}

std::vector<Reference> references() {
  const auto destroy = rmopt_reference_destroy;
  return {{destroy, rmopt_reference_quadratic},
          {destroy, rmopt_reference_quartic},
          {destroy, rmopt_reference_power, 1.0},
          {destroy, rmopt_reference_log_barrier, nullptr, 0, 0.0},
          {destroy, rmopt_reference_entropy}};
}

TEST(Bregman, EveryReferenceLeadsEveryMethodToTheNearestPoint) {
  const Vector target{1, 2, 0.5, 3, 0.25, 1};
  for (const Manifold& manifold : {Manifold(rmopt_manifold_sphere, 6), Manifold(rmopt_manifold_oblique, 3, 2),
                                   Manifold(rmopt_manifold_euclidean, 6, 1)}) {
    Vector nearest(6);
    ok(rmopt_manifold_nearest_point(manifold, target.data(), 6, nearest.data()));
    for (const Reference& reference : references()) {
      const Problem problem = sampled_problem(manifold, distance_to(target));
      ok(rmopt_problem_set_reference(problem, reference));
      for (const std::string method :
           {"bregman", "bregman_projection", "stochastic_bregman", "stochastic_bregman_projection"}) {
        const Solver solver(problem, method);
        const double tolerance = method.starts_with("stochastic") ? 1e-3 : 1e-9;  // Decaying steps are slow.
        EXPECT_EQ(solver.set("tolerance", tolerance).run(), RMOPT_CONVERGED) << method << solver.message();
        EXPECT_LT(distance(solver.point(), nearest), 2 * tolerance) << method;
      }
    }
  }
}

// On the sphere, the step of ManPG is a soft threshold with one multiplier, which bisection finds.
TEST(Bregman, TheInnerToleranceSetsTheAccuracyOfAStepWithTheQuadraticReference) {
  constexpr double kWeight = 0.8;
  constexpr double kGamma = 20;
  const Manifold sphere(rmopt_manifold_sphere, 200);
  const Vector target = gaussian(200, 1, 1).values;
  const Problem problem(sphere, distance_to(target));
  add_l1(problem, kWeight);
  const auto worst_error = [&](double tolerance) {
    const Solver solver(problem, "bregman");
    solver.set("gamma", kGamma).set("inner_tolerance", tolerance).start(sphere.random_point(2));
    double worst = 0;
    for (int k = 0; k < 5; ++k) {
      const Vector x = solver.point();
      Vector y(200);
      for (double multiplier = 0, width = 8; width > 1e-16; width /= 2) {
        for (int i = 0; i < 200; ++i) {
          y[i] = (1 + multiplier) * x[i] + target[i] / kGamma;
          y[i] -= std::clamp(y[i], -kWeight / kGamma, kWeight / kGamma);
        }
        multiplier += dot(x, y) < 1 ? width : -width;
      }
      solver.step();
      worst = std::max(worst, distance(solver.point(), scaled(1 / norm(y), y)));
    }
    return worst;
  };
  EXPECT_LT(worst_error(1e-12), 1e-11);
  EXPECT_GT(worst_error(0.5), 1e-8);
}

// The infimum lies on the boundary, at the positive part of the target, where the gradient does not vanish.
TEST(Bregman, APositiveReferenceApproachesTheBoundaryAndDoesNotClaimToConverge) {
  const Vector target = gaussian(40, 1, 1).values;
  Vector nearest = target;
  for (double& entry : nearest) entry = std::max(entry, 0.0);
  for (const Reference& reference : {references()[3], references()[4]}) {
    const Problem problem(Manifold(rmopt_manifold_sphere, 40), distance_to(target));
    ok(rmopt_problem_set_reference(problem, reference));
    const Solver solver(problem, "bregman");
    EXPECT_NE(solver.set("max_iterations", 1000).run(), RMOPT_CONVERGED);
    EXPECT_LT(distance(solver.point(), scaled(1 / norm(nearest), nearest)), 1e-2);
  }
}

// On the sphere and in flat space alike, the minimiser is the soft threshold of the target, normalised or not.
TEST(ProximalMethods, EachBlockOfAProductGetsItsOwnTermWhateverTheUnitOfTheCost) {
  const Manifold plane(rmopt_manifold_euclidean, 2, 1);
  const Manifold product = product_of({Manifold(rmopt_manifold_sphere, 3), plane, plane});
  for (const char* method : kProximalMethods) {
    for (const double unit : {1.0, 1e-200, 1e-9, 1e12, 1e200}) {
      for (const bool is_quartic : {false, true}) {
        SCOPED_TRACE(testing::Message() << method << " " << unit << " " << is_quartic);
        const Problem problem(product, distance_to({4, 0.5, -5, 7, 8, 3, -1}, unit));
        add_l1(problem, 2 * unit, 2);
        add_l1(problem, unit, 0);
        if (is_quartic) ok(rmopt_problem_set_reference(problem, references()[1]));
        const Solver solver(problem, method);
        EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
        EXPECT_LT(solver["iterations"], 150);
        EXPECT_LT(distance(solver.point(), {0.6, 0, -0.8, 7, 8, 1, 0}), 1e-5);
        const Vector sparse = solver.array("prox_point");
        EXPECT_EQ(sparse[1], 0);
        EXPECT_EQ(sparse[3], 0);
        EXPECT_LT(distance(scaled(1 / unit, solver.array("multiplier")), {2, -1, 1, 0.5, -1}), 1e-4);
      }
    }
  }
}

TEST(ProximalMethods, ATermAloneIsMinimised) {
  for (const char* method : kProximalMethods) {
    const Problem problem(Manifold(rmopt_manifold_stiefel, 12, 3));
    add_l1(problem, 2);
    const Solver solver(problem, method);
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_NEAR(solver["cost"], 6, 1e-6) << method;
  }
}

TEST(ProximalMethods, TheyReachATightToleranceAndEndByThemselvesWithNone) {
  for (const char* method : kProximalMethods) {
    const Solver solver(digits_pca(5, 5), method);
    EXPECT_EQ(solver.set("tolerance", 1e-10).run(), RMOPT_CONVERGED) << solver.message();
    EXPECT_EQ(solver.set("tolerance", 0.0).run(), RMOPT_STALLED) << solver.message();
  }
}

// Where w exceeds the entries of T off its diagonal, tr(TX) − log det X + w ‖X‖₁ is least at diag(1 / (Tᵢᵢ + w)).
TEST(ProximalGradient, WorksUnderAMetricThatIsNotEuclidean) {
  const Problem problem(Manifold(rmopt_manifold_spd, 2), [](const double* x, double* gradient) {
    const double determinant = x[0] * x[3] - x[1] * x[2];
    const double inverse[] = {x[3], -x[1], -x[2], x[0]};
    const double target[] = {1, 0.5, 0.5, 3};
    for (int i = 0; i < 4; ++i) gradient[i] = target[i] - inverse[i] / determinant;
    return std::inner_product(x, x + 4, target, -std::log(determinant));
  });
  add_l1(problem, 1);
  const Solver solver(problem, "proximal_gradient");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LT(distance(solver.point(), {0.5, 0, 0, 0.25}), 1e-6);
}

TEST(ProximalGradient, MomentumSavesOverHalfOfTheIterations) {
  const Solver with(digits_pca(5, 5), "proximal_gradient");
  const Solver without(digits_pca(5, 5), "proximal_gradient");
  ASSERT_EQ(with.run(), RMOPT_CONVERGED);
  ASSERT_EQ(without.set("momentum", 0).run(), RMOPT_CONVERGED);
  EXPECT_LT(2 * with["iterations"], without["iterations"]);
}

TEST(MethodsWithTerms, AnInterruptedRunGoesOnBitForBitAndNoStepAllocates) {
  for (const char* method : {"bregman", "proximal_gradient", "stochastic_bregman"}) {
    for (const Reference& reference : {references()[0], references()[1]}) {
      const Problem problem = digits_pca(5, 5);
      ok(rmopt_problem_set_reference(problem, reference));
      const Solver whole(problem, method);
      const Solver pieces(problem, method);
      ok(rmopt_solver_start(whole.set("max_iterations", 40), nullptr, 0));
      const int64_t before = allocation_count();
      whole.run();
      EXPECT_EQ(allocation_count(), before) << method;
      pieces.set("max_iterations", 40);
      for (int limit = 3; pieces.set("max_evaluations", limit).run() == RMOPT_MAX_EVALUATIONS;) limit += 30;
      EXPECT_EQ(pieces.point(), whole.point()) << method;
    }
  }
}

TEST(Bregman, WhatItCannotDoIsRefusedWithTheReason) {
  rmopt_solver* solver = nullptr;
  const Problem concave = quadratic_on_sphere();
  ok(rmopt_problem_add_term(concave, -1, Handle(rmopt_term_destroy, rmopt_term_mcp, 1.0, 3.0), nullptr));
  EXPECT_EQ(refusal(rmopt_solver_create(concave, "bregman", &solver), RMOPT_UNSUPPORTED, "convex"), "");
  EXPECT_EQ(refusal(rmopt_solver_create(concave, "bregman_projection", &solver), RMOPT_UNSUPPORTED, "nonsmooth"), "");
  const Problem quotient(Manifold(rmopt_manifold_grassmann, 3, 1), diagonal_cost({1, 2, 3}));
  ok(rmopt_problem_set_reference(quotient, references()[4]));
  EXPECT_EQ(refusal(rmopt_solver_create(quotient, "bregman", &solver), RMOPT_UNSUPPORTED, "basis"), "");

  const Problem positive = quadratic_on_sphere();
  ok(rmopt_problem_set_reference(positive, references()[3]));
  const Vector outside{0.6, -0.8, 0};
  EXPECT_EQ(refusal(rmopt_solver_start(Solver(positive, "bregman"), outside.data(), 3), RMOPT_INVALID_ARGUMENT,
                    "entry 1 is -0.8"),
            "");
}

// The mean of (x − value(sample))² / 2 on the line. Each call with a gradient is recorded.
Problem mean_problem(int64_t sample_count, std::vector<std::vector<int64_t>>& batches) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 1, 1));
  const auto batch = [&batches](const double* x, const int64_t* samples, int64_t count, double* cost, double* slope) {
    *cost = 0;
    for (int64_t k = 0; k < count; ++k) {
      const double error = *x - static_cast<double>(samples[k] % 12);
      *cost += error * error / 2 / static_cast<double>(count);
      if (slope != nullptr) *slope += error / static_cast<double>(count);
    }
    if (batches.empty() || !std::equal(samples, samples + count, batches.back().begin(), batches.back().end())) {
      batches.emplace_back(samples, samples + count);
    }
    return RMOPT_CONTINUE;
  };
  problem.set_batch_objective(batch, sample_count);
  return problem;
}

std::vector<int64_t> samples_drawn(const char* sampling, int seed) {
  std::vector<std::vector<int64_t>> batches;
  const Solver solver(mean_problem(12, batches), "stochastic_bregman");
  solver.set("batch_size", 4).set("sampling", sampling).set("seed", seed).set("max_iterations", 5).start({1}).run();
  std::vector<int64_t> drawn;
  for (const auto& batch : batches) {
    if (batch.size() == 4) drawn.insert(drawn.end(), batch.begin(), batch.end());
  }
  return drawn;
}

TEST(Sampling, ReshufflingVisitsEachSampleOnceAPassInAnOrderThatTheSeedFixes) {
  const std::vector<int64_t> drawn = samples_drawn("reshuffle", 1);
  ASSERT_EQ(drawn.size(), 24);
  EXPECT_EQ(std::set(drawn.begin(), drawn.begin() + 12).size(), 12);
  EXPECT_EQ(std::set(drawn.begin() + 12, drawn.end()).size(), 12);
  EXPECT_FALSE(std::equal(drawn.begin(), drawn.begin() + 12, drawn.begin() + 12));
  EXPECT_EQ(samples_drawn("reshuffle", 1), drawn);
  EXPECT_NE(samples_drawn("reshuffle", 2), drawn);
  const std::vector<int64_t> replaced = samples_drawn("replacement", 1);
  EXPECT_LT(std::set(replaced.begin(), replaced.begin() + 12).size(), 12);
}

TEST(Sampling, AStreamNeverConvergesButFindsTheMean) {
  std::vector<std::vector<int64_t>> batches;
  const Solver solver(mean_problem(0, batches), "stochastic_bregman");
  EXPECT_EQ(solver.set("tolerance", 100.0).set("max_iterations", 2000).start({1}).run(), RMOPT_MAX_ITERATIONS);
  EXPECT_NEAR(solver.point()[0], 5.5, 0.2);
}

TEST(Sampling, ASmallStartDoesNotHoldTheStepDown) {
  for (const char* algorithm : {"stochastic_bregman", "stochastic_mirror_descent"}) {
    std::vector<std::vector<int64_t>> batches;
    const Solver solver(mean_problem(0, batches), algorithm);
    solver.set("max_iterations", 200).start({1e-3}).run();
    EXPECT_NEAR(solver.point()[0], 5.5, 0.5) << algorithm;
  }
}

TEST(Sampling, ABatchWhoseGradientVanishesDoesNotEndTheRun) {
  std::vector<std::vector<int64_t>> batches;
  const Solver solver(mean_problem(12, batches), "stochastic_bregman");
  solver.set("batch_size", 1).set("step_rule", "constant").set("step_size", 1.0).set("sampling", "replacement");
  EXPECT_EQ(solver.set("tolerance", 1e-3).set("max_iterations", 200).start({1}).run(), RMOPT_MAX_ITERATIONS);
  const Vector stationarity = solver.history("stationarity");
  EXPECT_EQ(*std::min_element(stationarity.begin(), stationarity.end()), 0);
}

TEST(Sampling, StepsFollowTheSchedule) {
  std::vector<std::vector<int64_t>> batches;
  const Solver solver(mean_problem(0, batches), "stochastic_bregman_projection");
  solver.set("step_size", 0.5).set("decay_power", 1.0).set("decay_delay", 1.0).set("max_iterations", 4).run();
  EXPECT_LT(distance(solver.history("step_size"), {0, 0.5, 0.25, 0.5 / 3, 0.125}), 1e-15);
}

TEST(Sampling, AFiniteSumServesADeterministicMethod) {
  std::vector<std::vector<int64_t>> batches;
  const Solver solver(mean_problem(12, batches), "bregman");
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
  EXPECT_NEAR(solver.point()[0], 5.5, 1e-7);
}

}  // namespace
