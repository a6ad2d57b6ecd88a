#include <gtest/gtest.h>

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
