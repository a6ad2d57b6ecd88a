// Maps and least squares.
#include "expectations.hpp"

namespace {

using rmopt::ConstSpan;
using rmopt::Span;

// Rosenbrock's residuals, and a third that makes the map tall.
void valley(ConstSpan x, Span r) { assign(r, rmopt::Vector{10 * (x[1] - x[0] * x[0]), 1 - x[0], 1 - x[1]}); }

std::vector<rmopt::SmoothMap> valley_in_every_form() {
  const std::vector<rmopt::Index> rows{0, 0, 1, 2};
  const std::vector<rmopt::Index> cols{0, 1, 0, 1};
  const auto dense = [](ConstSpan x, Span j) { assign(j, rmopt::Vector{-20 * x[0], -1, 0, 10, 0, -1}); };
  const auto sparse = [](ConstSpan x, Span j) { assign(j, rmopt::Vector{-20 * x[0], 10, -1, -1}); };
  const auto product = [](ConstSpan x, ConstSpan v, Span out) {
    assign(out, rmopt::Vector{10 * v[1] - 20 * x[0] * v[0], -v[0], -v[1]});
  };
  const auto adjoint = [](ConstSpan x, ConstSpan w, Span out) {
    assign(out, rmopt::Vector{-20 * x[0] * w[0] - w[1], 10 * w[0] - w[2]});
  };
  return {rmopt::maps::dense(valley, dense, 3, 2), rmopt::maps::dense(valley, nullptr, 3, 2),
          rmopt::maps::sparse(valley, sparse, rows, cols, 3, 2), rmopt::maps::sparse(valley, nullptr, rows, cols, 3, 2),
          rmopt::maps::matrix_free(valley, product, adjoint, 3, 2)};
}

TEST(Maps, EveryFormPassesItsCheckAndGivesTheMinimum) {
  const rmopt::Manifold plane = rmopt::manifolds::euclidean(2, 1);
  for (const rmopt::SmoothMap& map : valley_in_every_form()) {
    EXPECT_TRUE(map.check_jacobian(plane).passed);
    rmopt::Problem problem(plane);
    problem.add_residuals(map, {"soft_l1", 2.0, 3});
    EXPECT_TRUE(near(minimiser(problem), rmopt::Vector{1, 1}, 1e-5));
  }
}

TEST(Maps, AWrongJacobianFailsItsCheck) {
  const auto wrong = [](ConstSpan x, Span j) { assign(j, rmopt::Vector{20 * x[0], -1, 0, 10, 0, -1}); };
  const rmopt::SmoothMap map = rmopt::maps::dense(valley, wrong, 3, 2);
  EXPECT_FALSE(map.check_jacobian(rmopt::manifolds::euclidean(2, 1), rmopt::Vector{0.5, 2}).passed);
}

TEST(Maps, TheCovarianceIsTheInverseOfTheNormalMatrix) {
  rmopt::Problem problem(rmopt::manifolds::euclidean(2, 1));
  problem.add_residuals(valley_in_every_form()[0]);
  const std::vector<rmopt::Index> both{0, 1};
  EXPECT_TRUE(near(problem.covariance(rmopt::Vector{1, 1}, both, false),
                   rmopt::Vector{101.0 / 501, 200.0 / 501, 200.0 / 501, 401.0 / 501}));
}

// Two measurements of one step, 1 and 4 long, of which the second has twice the weight.
TEST(Maps, APoseGraphAveragesItsMeasurements) {
  const std::vector<rmopt::Index> from{0, 0};
  const std::vector<rmopt::Index> to{1, 1};
  const rmopt::Vector steps{1, 0, 0, 1, 1, 0, 1, 0, 0, 1, 4, 0};
  const rmopt::Vector poses = minimiser(rmopt::models::pose_graph(from, to, steps, 2, {}, rmopt::Vector{1, 2}));
  EXPECT_NEAR(std::hypot(poses[10] - poses[4], poses[11] - poses[5]), 3, 1e-9);
}

}  // namespace
