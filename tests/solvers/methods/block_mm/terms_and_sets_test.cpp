#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/allocations.hpp"
#include "fixtures/matrices.hpp"

namespace {

using namespace fixtures;

using Set = Handle<rmopt_constraint>;
using Term = Handle<rmopt_term>;

Set box(double lower, double upper) { return {rmopt_constraint_destroy, rmopt_constraint_box, &lower, &upper, 1}; }
Set ball(const Vector& center, double radius) {
  return {rmopt_constraint_destroy, rmopt_constraint_ball, center.data(), size_of(center), radius};
}
Term l1(double weight) { return {rmopt_term_destroy, rmopt_term_l1, weight}; }

Manifold product(const std::vector<Manifold>& factors) {
  const std::vector<rmopt_manifold*> handles(factors.begin(), factors.end());
  return Manifold(rmopt_manifold_product, handles.data(), static_cast<int64_t>(handles.size()));
}

// factor · |x − target|² / 2 + offset.
Cost pull_to(const Vector& target, double factor = 1, double offset = 0) {
  return [=](const double* x, double* gradient) {
    double sum = 0;
    for (std::size_t i = 0; i < target.size(); ++i) {
      gradient[i] = factor * (x[i] - target[i]);
      sum += gradient[i] * (x[i] - target[i]) / 2;
    }
    return sum + offset;
  };
}

Vector solution(const Solver& solver) {
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << solver.message();
  EXPECT_LE(solver["feasibility"], 1e-12);
  return solver.point();
}

// |A x − b|² / 2, with columns whose sizes span the factor `spread`.
Cost least_squares(int64_t n, double spread, uint64_t seed) {
  Matrix a = gaussian(2 * n, n, seed);
  for (int64_t j = 0; j < n; ++j) {
    for (int64_t i = 0; i < a.rows; ++i) a(i, j) *= std::pow(spread, -static_cast<double>(j) / static_cast<double>(n));
  }
  const Vector b = (transposed(a) * gaussian(2 * n, 1, seed + 1)).values;
  return [b, quadratic = trace_cost(0.5 * (transposed(a) * a), 1)](const double* x, double* gradient) {
    double cost = quadratic(x, gradient);
    for (std::size_t i = 0; i < b.size(); ++i) {
      cost -= b[i] * x[i];
      gradient[i] -= b[i];
    }
    return cost;
  };
}

TEST(BlockMmSets, AnIllConditionedQuadraticInABoxMeetsItsOptimalityConditions) {
  const Cost cost = least_squares(60, 300, 1);
  const Problem problem(Manifold(rmopt_manifold_euclidean, 60, 1), cost);
  ok(rmopt_problem_set_constraint(problem, 0, box(0, 20)));
  const Solver solver(problem, "auto");
  const Vector x = solution(solver.set("tolerance", 1e-9));
  Vector gradient(x.size());
  cost(x.data(), gradient.data());
  for (std::size_t i = 0; i < x.size(); ++i) EXPECT_NEAR(std::clamp(x[i] - gradient[i], 0.0, 20.0), x[i], 1e-8);
  EXPECT_GT(std::count(x.begin(), x.end(), 0.0), 10);
  EXPECT_LT(solver["evaluations"], 20000);
}

TEST(BlockMmSets, NeitherTheUnitNorTheOffsetOfTheCostMovesAPointOnTheEdge) {
  for (const auto& [factor, offset] : {std::pair{1.0, 0.0}, {1e-200, 0}, {1e200, 0}, {1, 1e8}}) {
    SCOPED_TRACE(testing::Message() << factor << " " << offset);
    const Problem problem(Manifold(rmopt_manifold_euclidean, 3, 1), pull_to({3, 0, 4}, factor, offset));
    ok(rmopt_problem_set_constraint(problem, 0, ball({0, 0, 0}, 1)));
    EXPECT_LT(distance(solution(Solver(problem, "block_mm").set("relative_tolerance", 1e-11)), {0.6, 0, 0.8}), 1e-9);
  }
}

TEST(BlockMmSets, AFlatDirectionBesideAStiffOneIsNotOverlooked) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1), diagonal_cost({1, 1e10}));
  ok(rmopt_problem_set_constraint(problem, 0, box(-2, 2)));
  for (const double stiff : {1e-9, 1.0}) EXPECT_LT(norm(solution(Solver(problem, "block_mm").start({1, stiff}))), 1e-3);
}

TEST(BlockMmSets, AWholeFaceOfMinimaCountsAsConverged) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 3, 1), [](const double* x, double* gradient) {
    std::copy_n(Vector{0.7, 0.3, 0.3}.begin(), 3, gradient);
    return 0.7 * x[0] + 0.3 * (x[1] + x[2]);
  });
  ok(rmopt_problem_set_constraint(problem, 0, Set(rmopt_constraint_destroy, rmopt_constraint_simplex, 1.0)));
  EXPECT_EQ(solution(Solver(problem, "block_mm").start({0.5, 0.15, 0.35}))[0], 0);
}

TEST(BlockMmSets, ALinearCostEndsOnAVertexOrIsUnbounded) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 3, 1), [](const double* x, double* gradient) {
    const Vector slope{2, -1, -1.001};
    std::copy(slope.begin(), slope.end(), gradient);
    return dot(slope, Vector(x, x + 3));
  });
  ok(rmopt_problem_set_constraint(problem, 0, Set(rmopt_constraint_destroy, rmopt_constraint_simplex, 1.0)));
  EXPECT_LT(distance(solution(Solver(problem, "block_mm")), {0, 0, 1}), 1e-12);
  ok(rmopt_problem_set_constraint(problem, 0, box(0, HUGE_VAL)));
  EXPECT_EQ(Solver(problem, "block_mm").run(), RMOPT_UNBOUNDED);
}

TEST(BlockMmSets, AWrongGradientIsBlamedUnderAConstraintToo) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1), [](const double* x, double* gradient) {
    return -pull_to({1, 2}, -1)(x, gradient);
  });
  ok(rmopt_problem_set_constraint(problem, 0, box(-5, 5)));
  const Solver solver(problem, "block_mm");
  EXPECT_EQ(solver.start({3, 3}).run(), RMOPT_STALLED);
  EXPECT_NE(solver.message().find("gradient is wrong"), std::string::npos) << solver.message();
}

TEST(BlockMmSets, ACapOfASphereAndABallOfSpdMatricesHoldTheirNearestPoints) {
  const Manifold manifold = product({Manifold(rmopt_manifold_sphere, 3), Manifold(rmopt_manifold_spd, 2)});
  const Problem problem(manifold, pull_to({0, 3, 4, 9, 0, 0, 9}));
  ok(rmopt_problem_set_constraint(problem, 0, ball({1, 0, 0}, 0.5)));
  ok(rmopt_problem_set_constraint(problem, 1, ball({1, 0, 0, 1}, std::sqrt(2.0))));
  const double e = std::exp(1.0);
  const Vector answer{std::cos(0.5), 0.6 * std::sin(0.5), 0.8 * std::sin(0.5), e, 0, 0, e};
  for (const char* surrogate : {"auto", "prox_linear", "euclidean_proximal", "riemannian_proximal", "exact"}) {
    SCOPED_TRACE(surrogate);
    const Solver solver(problem, "block_mm");
    EXPECT_LT(distance(solution(solver.set("surrogate", surrogate).set("tolerance", 1e-9)), answer), 1e-8);
  }
}

TEST(BlockMmSets, ASetOnTheWholeOfAProductMovesItsFactorsTogether) {
  const Problem problem(Manifold(rmopt_manifold_power, Manifold(rmopt_manifold_euclidean, 1, 1), 2), pull_to({3, 4}));
  ok(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, ball({0, 0}, 1)));
  EXPECT_LT(distance(solution(Solver(problem, "block_mm").start({1, 0})), {0.6, 0.8}), 1e-7);
  ok(rmopt_problem_add_term(problem, 0, l1(1), nullptr));
  rmopt_solver* solver = nullptr;
  EXPECT_EQ(refusal(rmopt_solver_create(problem, "block_mm", &solver), RMOPT_UNSUPPORTED, "ties them together"), "");
}

TEST(BlockMmTerms, EachBlockHasItsOwnTermAndSet) {
  const Manifold plane(rmopt_manifold_euclidean, 3, 1);
  const Problem problem(Manifold(rmopt_manifold_power, plane, 4),
                        pull_to({3, -0.5, -2, 4, 0.5, -5, 3, 0.5, -2, 9, 0.5, 2}));
  const double lower = 1;
  const double upper = 4;
  ok(rmopt_problem_add_term(problem, 0, l1(1), nullptr));
  ok(rmopt_problem_set_constraint(problem, 0, box(-0.25, 1.5)));
  ok(rmopt_problem_add_term(problem, 1, l1(1), nullptr));
  ok(rmopt_problem_set_constraint(problem, 1, ball({0, 0, 0}, 1)));
  ok(rmopt_problem_add_term(problem, 2, Term(rmopt_term_destroy, rmopt_term_mcp, 1.0, 2.5), nullptr));
  ok(rmopt_problem_add_term(problem, 3, Term(rmopt_term_destroy, rmopt_term_box, &lower, &upper, 1), nullptr));
  const Vector answer{1.5, 0, -0.25, 0.6, 0, -0.8, 3, 0, -5.0 / 3, 4, 1, 2};
  for (const char* surrogate : {"auto", "prox_linear", "euclidean_proximal", "exact"}) {
    SCOPED_TRACE(surrogate);
    const Solver solver(problem, "block_mm");
    EXPECT_LT(distance(solution(solver.set("surrogate", surrogate).set("tolerance", 1e-9)), answer), 1e-8);
    EXPECT_EQ(solver.array("prox_point")[7], 0);
    EXPECT_EQ(solver["constraint_violation"], 0);
  }
  const Solver fixed(problem, "block_mm");
  EXPECT_LT(distance(solution(fixed.set("surrogate", "prox_linear").set("lambda", 2.0)), answer), 1e-6);
}

TEST(BlockMmTerms, ATermAloneIsMinimisedOverASet) {
  const Problem problem(Manifold(rmopt_manifold_euclidean, 2, 1));
  ok(rmopt_problem_add_term(problem, 0, l1(1), nullptr));
  ok(rmopt_problem_set_constraint(problem, 0, ball({3, 0.6}, 1)));
  EXPECT_LT(distance(solution(Solver(problem, "block_mm")), {2.2, 0}), 1e-6);
}

TEST(BlockMmTerms, SparsePcaOfTheDigitsReachesTheKnownMinimaWithExactZeros) {
  const Eigen leading = eigen(digits_covariance());
  for (const auto& [p, minimum, zeros] : {std::tuple{1, -152.578397, 0.3}, {5, -542.34803, 0.45}}) {
    const Problem problem(Manifold(rmopt_manifold_stiefel, 64, p), trace_cost(-1.0 * digits_covariance(), p));
    ok(rmopt_problem_add_term(problem, 0, l1(5), nullptr));
    const Solver solver(problem, "block_mm");
    solution(solver.start(Vector(leading.vectors.values.begin(), leading.vectors.values.begin() + 64 * p)));
    EXPECT_LT(solver["cost"], minimum + 1e-5);
    const Vector sparse = solver.array("prox_point");
    EXPECT_GT(std::count(sparse.begin(), sparse.end(), 0.0), zeros * 64 * p);
  }
}

// With x₃ = 0, the edge of the cap is at the angle 0.3 from e₁, and the pull of 0.5 on x₃ is less than the term holds.
TEST(BlockMmTerms, ATermAndACapOnASphereBothHold) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 3), pull_to({1, 6, 0.5}));
  ok(rmopt_problem_add_term(problem, 0, l1(1), nullptr));
  ok(rmopt_problem_set_constraint(problem, 0, ball({1, 0, 0}, 0.3)));
  EXPECT_LT(distance(solution(Solver(problem, "block_mm")), {std::cos(0.3), std::sin(0.3), 0}), 1e-7);
}

class CoupledBlocks : public testing::Test {
 protected:
  CoupledBlocks() {
    ok(rmopt_problem_set_constraint(problem_, 0, box(0, 1)));
    ok(rmopt_problem_add_term(problem_, 1, l1(0.1), nullptr));
  }

  const Problem problem_{product({Manifold(rmopt_manifold_euclidean, 10, 1), Manifold(rmopt_manifold_stiefel, 5, 2),
                                  Manifold(rmopt_manifold_sphere, 10)}),
                         least_squares(30, 3, 7)};
};

TEST_F(CoupledBlocks, ASweepThatIsInterruptedAgainAndAgainEndsOnTheSameBits) {
  const Solver whole(problem_, "block_mm");
  const Vector x = solution(whole);
  const Solver rationed(problem_, "block_mm");
  rationed.set("tolerance", whole["stationarity"]);
  for (int budget = 3; rationed.set("max_evaluations", budget).run() == RMOPT_MAX_EVALUATIONS;) budget += 7;
  EXPECT_EQ(rationed.point(), x);
  EXPECT_EQ(solution(whole.start({})), x);
}

TEST_F(CoupledBlocks, ASweepAllocatesNothing) {
  const Solver solver(problem_, "block_mm");
  solver.start({});
  const int64_t before = allocation_count();
  for (int k = 0; k < 5; ++k) ASSERT_EQ(rmopt_solver_step(solver, nullptr), RMOPT_OK);
  EXPECT_EQ(allocation_count(), before);
  EXPECT_EQ(solver["iterations"], 5);
}

}  // namespace
