#include "expectations.hpp"

namespace {

using namespace rmopt;

Vector minimiser_of(const Problem& problem) {
  Solver solver(problem, "cyclic_proximal_point");
  EXPECT_EQ(solver.run(), StopReason::kConverged);
  return solver.point();
}

TEST(Distances, TheMedianOfATriangleWithAWideAngleIsThatCorner) {
  const Manifold plane = manifolds::euclidean(2, 1);
  const Vector corners{-5, 0, 1, 1, 5, 0};
  EXPECT_TRUE(near(minimiser_of(models::geodesic_median(plane, corners, 3)), {1.0, 1.0}, 1e-7));
  Problem problem(plane);
  problem.add_term(terms::distance(plane, corners, 3, {1.0, 2.0, 1.0}, 2));
  EXPECT_TRUE(near(minimiser_of(problem), {0.5, 0.5}, 1e-6));
  EXPECT_FAILS(kInvalidArgument, "points has the length 6", models::geodesic_median(plane, corners, 2));
}

TEST(Distances, TotalVariationPullsTheSidesOfAJumpTogetherAsAModelOrAsTerms) {
  const Manifold line = manifolds::euclidean(1, 1);
  const Vector data{0, 0, 3, 3};
  const Vector expected{0.5, 0.5, 2.5, 2.5};
  EXPECT_TRUE(near(minimiser_of(models::total_variation(line, data, {4}, 1.0)), expected, 1e-6));
  const Manifold signal = manifolds::power(line, 4);
  Problem problem(signal);
  problem.add_term(terms::factor_distance(signal, data, {}, 2));
  problem.add_term(terms::pair_distance(signal, {0, 1, 2}, {1, 2, 3}));
  EXPECT_TRUE(near(minimiser_of(problem), expected, 1e-6));
}

}  // namespace
