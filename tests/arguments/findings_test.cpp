// What long runs of random calls have found, each reduced to its cause.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/api.hpp"

namespace {

using namespace fixtures;

TEST(Findings, ACheckKeepsTheObjectiveThatItsCallbackReplaces) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 2));
  problem.set_objective([handle = static_cast<rmopt_problem*>(problem)](const double* x, double* cost, double* slope) {
    const auto failing = [](const double*, double*, double*, void*) { return -1; };
    *cost = x[0];
    if (slope != nullptr) slope[0] = 1;
    return rmopt_problem_set_objective(handle, failing, nullptr);
  });
  int32_t passed = 0;
  EXPECT_EQ(rmopt_problem_check_gradient(problem, nullptr, 0, 1, &passed, nullptr, nullptr), RMOPT_OK);
  EXPECT_EQ(passed, 1);
  EXPECT_EQ(rmopt_problem_check_gradient(problem, nullptr, 0, 1, &passed, nullptr, nullptr), RMOPT_CALLBACK_FAILED);
}

TEST(Findings, AnArrayThatOverflowedIsRefusedInsteadOfGivenAsNaN) {
  const Vector data{1, 2, 3, 4, 5, 1e300};
  const Solver solver(Problem::model(rmopt_model_sparse_pca, data.data(), 2, 3, 1, 0.1), "proximal_gradient");
  EXPECT_EQ(solver.start({0.48, 0.6, 0.64}).step(), RMOPT_UNBOUNDED);
  Vector values(3);
  const rmopt_status status = rmopt_solver_get_array(solver, "prox_point", values.data(), 3, nullptr);
  EXPECT_EQ(refusal(status, RMOPT_NUMERICAL_FAILURE, "\"prox_point\" overflows"), "");
}

// X'X then holds inf - inf, at those sizes at which a kernel keeps several partial sums.
TEST(Findings, AnArrayWhoseDistanceFromTheManifoldIsNaNIsNoPoint) {
  for (int rows = 2; rows <= 64; rows *= 2) {
    const Manifold manifold(rmopt_manifold_stiefel, rows, 2);
    const Vector v(2UL * rows, 0.0);
    Vector x(v.size(), 1e160);
    for (int i = 0; i < rows; i += 2) x[i] = -x[i];
    double norm = 0;
    const rmopt_status status = rmopt_manifold_norm(manifold, x.data(), v.data(), std::ssize(x), &norm);
    EXPECT_EQ(refusal(status, RMOPT_NOT_ON_MANIFOLD, "is not on Stiefel"), "") << rows;
  }
}

TEST(Findings, ACostOfMinusInfinityDoesNotCarryAGradientOfNaNOut) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 1, 1), [](const double*, double* gradient) {
    gradient[0] = NAN;
    return -HUGE_VAL;
  });
  double x = 1, cost = 0, gradient = 0;
  EXPECT_EQ(refusal(rmopt_problem_evaluate(problem, &x, 1, &cost, &gradient), RMOPT_NUMERICAL_FAILURE, "gradient"), "");
  ok(rmopt_problem_evaluate(problem, &x, 1, &cost, nullptr));
  EXPECT_EQ(cost, -HUGE_VAL);
}

// The cost depends on the basis, so its Hessian on the subspaces is not symmetric.
TEST(Findings, TrustRegionsWithUnlimitedInnerIterationsEndOnAnUnsymmetricHessian) {
  const Problem problem(Manifold(rmopt_manifold_grassmann, 4, 2), [](const double* x, double* gradient) {
    double cost = 0;
    for (int i = 0; i < 8; ++i) cost += (gradient[i] = -(1 + i % 4) * x[i]) * x[i] / 2;
    return cost;
  });
  const auto unsymmetric = [](const double*, const double* v, double* product, void*) -> int32_t {
    for (int i = 0; i < 8; ++i) product[i] = -(1 + i % 5) * v[i] + 3 * v[(i + 1) % 8];
    return RMOPT_CONTINUE;
  };
  ok(rmopt_problem_set_hessian(problem, unsymmetric, nullptr));
  for (int seed = 0; seed < 40; ++seed) {
    const Solver solver(problem, "trust_region");
    ok(rmopt_solver_set_int(solver.set("seed", seed), "max_inner_iterations", INT64_MAX));
    EXPECT_NE(solver.set("max_iterations", 12).set("max_evaluations", 20000).run(), RMOPT_MAX_EVALUATIONS) << seed;
  }
}

}  // namespace
