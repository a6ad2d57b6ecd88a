#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

struct Verdict {
  int32_t passed = -1;
  double slope = 0;
  const char* words = nullptr;
};

Verdict verdict_of(decltype(rmopt_problem_check_gradient) check, const Problem& problem, int64_t seed = 0) {
  Verdict verdict;
  ok(check(problem, nullptr, 0, seed, &verdict.passed, &verdict.slope, &verdict.words));
  return verdict;
}

// The sum of c (i + 1) x⁴ over the entries, with derivatives that are off by the given factors.
Problem quartic(const Manifold& manifold, double gradient_factor, double hessian_factor, double c = 1) {
  const int64_t n = manifold.size();
  Problem problem(manifold, [=](const double* x, double* gradient) {
    double cost = 0;
    for (int i = 0; i < n; ++i) {
      cost += c * (i + 1) * x[i] * x[i] * x[i] * x[i];
      gradient[i] = gradient_factor * 4 * c * (i + 1) * x[i] * x[i] * x[i];
    }
    return cost;
  });
  problem.set_hessian([=](const double* x, const double* v, double* product) {
    for (int i = 0; i < n; ++i) product[i] = hessian_factor * 12 * c * (i + 1) * x[i] * x[i] * v[i];
    return RMOPT_CONTINUE;
  });
  return problem;
}

TEST(DerivativeCheck, RightDerivativesShowSlopesTwoAndThreeUnderEveryRetractionAndUnit) {
  for (const char* retraction : {"qr", "polar", "cayley", "exp"}) {
    const Manifold manifold(rmopt_manifold_with_retraction, Manifold(rmopt_manifold_stiefel, 6, 3), retraction);
    for (const double unit : {1e-100, 1.0, 1e100}) {
      for (int64_t seed = 0; seed < 5; ++seed) {
        const Verdict first = verdict_of(rmopt_problem_check_gradient, quartic(manifold, 1, 1, unit), seed);
        EXPECT_EQ(first.passed, 1) << first.words;
        EXPECT_NEAR(first.slope, 2, 0.1);
        const Verdict second = verdict_of(rmopt_problem_check_hessian, quartic(manifold, 1, 1, unit), seed);
        EXPECT_EQ(second.passed, 1) << second.words;
        EXPECT_NEAR(second.slope, 3, 0.2);
      }
    }
  }
}

TEST(DerivativeCheck, AnErrorOfOnePercentIsCaught) {
  const Manifold sphere(rmopt_manifold_sphere, 8);
  const Verdict first = verdict_of(rmopt_problem_check_gradient, quartic(sphere, 1.01, 1));
  EXPECT_EQ(first.passed, 0);
  EXPECT_NEAR(first.slope, 1, 0.1);
  const Verdict second = verdict_of(rmopt_problem_check_hessian, quartic(sphere, 1, 1.01));
  EXPECT_EQ(second.passed, 0);
  EXPECT_NEAR(second.slope, 2, 0.1);
  EXPECT_NE(std::string(second.words).find("Hessian looks wrong"), std::string::npos);
}

TEST(DerivativeCheck, AHessianThatIsOffByAPartInTenThousandIsCaughtOnEveryManifold) {
  for (const ManifoldCase& entry : typical_manifold_cases()) {
    const Manifold manifold = entry.make();
    const PlantedCost cost = planted_cost(entry, manifold.random_point(7));
    for (const double factor : {1.0, 1.0001}) {
      const Problem problem(manifold, [&](const double* x, double* gradient) { return cost(x, nullptr, gradient); });
      problem.set_hessian([&, size = manifold.size()](const double* x, const double* v, double* product) {
        cost(x, v, product);
        for (int64_t i = 0; i < size; ++i) product[i] *= factor;
        return RMOPT_CONTINUE;
      });
      for (int64_t seed = 0; seed < 5; ++seed) {
        Verdict verdict;
        const rmopt_status status =
            rmopt_problem_check_hessian(problem, nullptr, 0, seed, &verdict.passed, nullptr, &verdict.words);
        if (status == RMOPT_INVALID_STATE) break;  // A custom manifold that cannot convert a Hessian.
        ok(status);
        EXPECT_EQ(verdict.passed, factor == 1) << entry.name << ": " << verdict.words;
      }
    }
  }
}

// The cost is Σ log(xᵢ)⁴, and the metric is the Euclidean one of the logarithms.
TEST(DerivativeCheck, ARiemannianHessianInAnotherMetricIsHeldToTheSameStandard) {
  const Manifold orthant(rmopt_manifold_positive_orthant, 20, 1);
  for (const double factor : {1.0, 1.0001}) {
    const Problem problem(orthant, [](const double* x, double* gradient) {
      double cost = 0;
      for (int i = 0; i < 20; ++i) {
        cost += std::pow(std::log(x[i]), 4);
        gradient[i] = 4 * x[i] * std::pow(std::log(x[i]), 3);
      }
      return cost;
    });
    problem.set_hessian([factor](const double* x, const double* v, double* product) {
      for (int i = 0; i < 20; ++i) product[i] = factor * 12 * std::pow(std::log(x[i]), 2) * v[i];
      return RMOPT_CONTINUE;
    });
    ok(rmopt_problem_set_riemannian_derivatives(problem, 1));
    for (int64_t seed = 0; seed < 5; ++seed) {
      const Verdict verdict = verdict_of(rmopt_problem_check_hessian, problem, seed);
      EXPECT_EQ(verdict.passed, factor == 1) << verdict.words;
    }
  }
}

TEST(DerivativeCheck, AFineRippleOrANoisyGradientDoesNotMakeARightHessianLookWrong) {
  for (const bool has_ripple : {false, true}) {
    const double depth = has_ripple ? 1e-8 : 0;
    const double offset = has_ripple ? 0 : 1e7;
    const Problem problem(Manifold(rmopt_manifold_euclidean, 1, 1), [=](const double* x, double* gradient) {
      *gradient = (std::exp(*x) + depth * 1e4 * std::cos(1e4 * *x) + offset) - offset;
      return std::exp(*x) + depth * std::sin(1e4 * *x);
    });
    problem.set_hessian([=](const double* x, const double* v, double* product) {
      *product = (std::exp(*x) - depth * 1e8 * std::sin(1e4 * *x)) * *v;
      return RMOPT_CONTINUE;
    });
    for (int64_t seed = 0; seed < 200; ++seed) {
      const std::string words = verdict_of(rmopt_problem_check_hessian, problem, seed).words;
      EXPECT_EQ(words.find("change in the gradient"), std::string::npos) << words;
    }
  }
}

TEST(DerivativeCheck, AModelThatIsExactPasses) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1), diagonal_cost({1, 2}));
  problem.set_hessian([](const double*, const double* v, double* product) {
    product[0] = 2 * v[0];
    product[1] = 4 * v[1];
    return RMOPT_CONTINUE;
  });
  EXPECT_EQ(verdict_of(rmopt_problem_check_hessian, problem).passed, 1);
}

TEST(DerivativeCheck, TheKohnShamModelPassesAndAMissingHessianIsAnError) {
  EXPECT_EQ(verdict_of(rmopt_problem_check_hessian, Problem::model(rmopt_model_kohn_sham, 40, 4, 10.0)).passed, 1);
  int32_t passed = 0;
  const Problem plain(Manifold(rmopt_manifold_sphere, 2), diagonal_cost({1, 2}));
  EXPECT_EQ(refusal(rmopt_problem_check_hessian(plain, nullptr, 0, 0, &passed, nullptr, nullptr), RMOPT_INVALID_STATE,
                    "no Hessian"),
            "");
}

}  // namespace
