// Terms, operators, constraints, references, mirror maps and models: each wrapper against a closed form.
#include <algorithm>
#include <complex>
#include <utility>

#include "expectations.hpp"

namespace {

using namespace rmopt;

TEST(Terms, EachHasItsKnownValue) {
  using namespace terms;
  // As a 3 x 2 matrix, its rows have the norms 3, 4 and 12, and its orthogonal columns 5 and 12.
  const Vector y{3, -4, 0, 0, 0, 12};
  const std::pair<Term, double> cases[] = {
      {l1(2), 38},
      {weighted_l1({1, 2, 3, 4, 5, 6}), 83},
      {l2(2), 26},
      {linf(2), 24},
      {group_rows(2, 3, 2), 38},
      {group_columns(2, 3, 2), 34},
      {nuclear(2, 3, 2), 34},
      {huber(2, 4), 2 * (9.0 / 8 + 2 + 10)},
      {elastic_net(2, 4), 38 + 2 * 169},
      {mcp(1, 2), 3},
      {scad(0.5, 3), 1.5},
      {box(-4, 12), 0},
      {box(y, {}), 0},
      {l1(1).shifted({3, 0, 0, 0, 0, 2}).scaled(3), 42},
  };
  for (const auto& [term, value] : cases) EXPECT_NEAR(term.value(y), value, 1e-12);
  EXPECT_TRUE(std::isinf(box(0, 12).value(y)));
  EXPECT_EQ(mcp(1, 2).weak_convexity(), 0.5);
  EXPECT_TRUE(near(box({}, {1, 2}).prox({5, -5}, 1), {1, -5}));
  EXPECT_FAILS(kInvalidArgument, "lower and upper have the lengths 2, 3", box({0, 0}, {1, 1, 1}));
}

TEST(Terms, ComplexEntriesAreKnownByTheirType) {
  const std::vector<std::complex<double>> z{{3, 4}};
  EXPECT_EQ(terms::l1(1).value(z), 5);
  EXPECT_EQ(terms::l1(1).value({3, 4}), 7);
  EXPECT_TRUE(near(terms::l1(1).prox(z, 2.5), {1.5, 2}));
}

TEST(Terms, OneOfLambdasSolvesABlockThroughAnOperator) {
  const Term absolute = terms::custom(
      [](ConstSpan y) { return std::abs(y[0]); },
      [](ConstSpan y, double step, Span result) { assign(result, {y[0] - std::clamp(y[0], -step, step)}); });
  Problem problem(manifolds::product({manifolds::euclidean(1), manifolds::euclidean(2)}), distance_to({5, 6, 7}));
  problem.add_term(1, absolute, operators::selection({1})).add_term(0, terms::l1(2));
  EXPECT_TRUE(near(minimiser(problem), {3, 6, 6}, 1e-5));
}

TEST(Operators, EveryFormOfOneMatrixActsAlike) {
  using namespace operators;
  // The rows are (1, 0, 2) and (0, 3, 0).
  const Vector a{1, 0, 0, 3, 2, 0};
  const Operator forms[] = {
      dense(a, 2, 3),
      left_multiply(a, 2, 3),
      sparse_triplets({0, 1, 0}, {0, 1, 2}, {1, 3, 2}, 2, 3),
      sparse_rows({0, 2, 3}, {0, 2, 1}, {1, 2, 3}, 2, 3),
      custom(
          [](ConstSpan x, Span y) {
            assign(y, {x[0] + 2 * x[2], 3 * x[1]});
          },
          [](ConstSpan y, Span x) {
            assign(x, {y[0], 3 * y[1], 2 * y[0]});
          },
          2, 3),
  };
  for (const Operator& op : forms) {
    EXPECT_TRUE(near(op.apply({1, 2, 3}), {7, 6}));
    EXPECT_TRUE(near(op.apply_adjoint({1, 2}, 3), {1, 6, 2}));
    EXPECT_NEAR(op.norm(3), 3, 1e-6);
    EXPECT_TRUE(op.check_adjoint(3).passed);
  }
  EXPECT_TRUE(near(identity().apply({1, 2}), {1, 2}));
  EXPECT_TRUE(near(complex_left_multiply({0, 1, 2, 0}, 2, 1).apply({3, 4}), {-4, 3, 6, 8}));
  const LinearMap shift = [](ConstSpan x, Span y) { assign(y, {0, x[0]}); };
  EXPECT_FALSE(custom(shift, shift, 2, 2).check_adjoint(2).passed);
  EXPECT_FAILS(kInvalidArgument, "a has the length 6; it must be 3 x 3", dense(a, 3, 3));
  EXPECT_FAILS(kInvalidArgument, "one more than the 2 rows", sparse_rows({0, 1}, {0}, {1}, 2, 3));
  EXPECT_FAILS(kInvalidArgument, "lengths 2, 1, 1", sparse_triplets({0, 1}, {0}, {1}, 2, 3));
  EXPECT_FAILS(kInvalidArgument, "NULL", custom(shift, nullptr, 2, 2));
}

TEST(Constraints, EachProjectsAsKnown) {
  using namespace constraints;
  const Manifold plane = manifolds::euclidean(2);
  EXPECT_TRUE(near(ball({1, 0}, 5).project(plane, {7, 8}), {4, 4}));
  EXPECT_TRUE(near(box(0, 1).project(plane, {-1, 2}), {0, 1}));
  EXPECT_TRUE(near(box({0, 3}, {}).project(plane, {-1, 2}), {0, 3}));
  EXPECT_TRUE(near(simplex(2).project(plane, {2, 1}), {1.5, 0.5}));
  EXPECT_TRUE(near(l1_ball(2).project(plane, {-2, 1}), {-1.5, 0.5}));
  EXPECT_TRUE(near(l1_ball(2).linear_oracle(plane, {0, 0}, {1, -3}), {0, 2}));
  EXPECT_GT(l1_ball(2).violation(plane, {2, 1}), 0);
}

void corner(ConstSpan, ConstSpan gradient, Span y) {
  assign(y, {gradient[0] > 0 ? -1. : 1, gradient[1] > 0 ? -1. : 1});
}

Constraint square() {
  return constraints::custom([](ConstSpan x) { return std::max(std::abs(x[0]), std::abs(x[1])) - 1; },
                             [](ConstSpan x, Span y) {
                               assign(y, {std::clamp(x[0], -1., 1.), std::clamp(x[1], -1., 1.)});
                             },
                             corner, 2);
}

TEST(Constraints, OneOfLambdasServesOnlyPointsOfItsSize) {
  const Manifold plane = manifolds::euclidean(2);
  EXPECT_EQ(square().violation(plane, {0, 4}), 3);
  EXPECT_TRUE(near(square().linear_oracle(plane, {0, 0}, {1, -3}), {-1, 1}));
  Problem problem(manifolds::product({manifolds::euclidean(1), plane}), distance_to({5, 6, 0.5}));
  EXPECT_TRUE(near(minimiser(problem.set_constraint(1, square())), {5, 1, 0.5}, 1e-6));
  EXPECT_FAILS(kInvalidArgument, "points of 2 doubles, and these have 3", problem.set_constraint(square()));
  EXPECT_FAILS(kInvalidArgument, "these have 1", square().violation(manifolds::euclidean(1), {0}));
}

TEST(Constraints, AnOracleOfTheProblemTakesTheSteps) {
  int calls = 0;
  Problem problem(manifolds::euclidean(2), distance_to({3, -4}));
  problem.set_constraint(constraints::box(-1, 1)).set_oracle([&](ConstSpan x, ConstSpan gradient, Span y) {
    ++calls;
    corner(x, gradient, y);
  });
  EXPECT_TRUE(near(minimiser(problem, "conditional_gradient"), {1, -1}, 1e-6));
  EXPECT_GT(calls, 0);
}

TEST(References, EachHasItsKnownValue) {
  using namespace references;
  const Vector x{3, 4};
  Vector gradient(2);
  EXPECT_DOUBLE_EQ(quadratic().distance({0, 0}, x), 12.5);
  EXPECT_DOUBLE_EQ(quartic().evaluate(x, gradient), 625 / 4. + 12.5);
  EXPECT_TRUE(near(gradient, {78, 104}));
  EXPECT_DOUBLE_EQ(power(1).evaluate(x), 125 / 3. + 12.5);
  EXPECT_DOUBLE_EQ(log_barrier().evaluate(x), -std::log(12));
  EXPECT_DOUBLE_EQ(log_barrier({1}, 2).evaluate(x), 25 - std::log(4));
  EXPECT_NEAR(entropy().distance({2}, {1}), 2 * std::log(2) - 1, 1e-14);
  EXPECT_FAILS(kInvalidArgument, "gradient has the length 2; it must be 1", quartic().evaluate({1}, gradient));
}

TEST(MirrorMaps, EachLeadsToTheMinimum) {
  int inverses = 0;
  const Reference own = references::custom(distance_to({0, 0}), [&](ConstSpan dual, Span x) {
    ++inverses;
    assign(x, dual);
  });
  Problem flat(manifolds::euclidean(2), distance_to({3, 4}));
  flat.set_reference(own).set_mirror_map(mirror_maps::potential(own));
  EXPECT_TRUE(near(minimiser(flat, "mirror_descent"), {3, 4}, 1e-6));
  EXPECT_GT(inverses, 0);

  // Its dual space has a third, idle entry.
  int steps = 0;
  const MirrorMap padded = mirror_maps::custom(
      [](ConstSpan x, ConstSpan tangent, Span dual_point, Span dual_tangent) {
        assign(dual_point, {x[0], x[1], 0});
        assign(dual_tangent, {tangent[0], tangent[1], 0});
      },
      [&](ConstSpan, ConstSpan dual_point, ConstSpan dual_step, Span y) {
        ++steps;
        manifolds::sphere(2).nearest_point({dual_point[0] + dual_step[0], dual_point[1] + dual_step[1]}, y);
      },
      2, 3);
  Problem round(manifolds::sphere(2), distance_to({3, 4}));
  for (const MirrorMap& map : {mirror_maps::logarithm(), mirror_maps::cayley(), mirror_maps::retraction(), padded}) {
    EXPECT_TRUE(near(minimiser(round.set_mirror_map(map), "mirror_descent"), {0.6, 0.8}, 1e-6));
  }
  EXPECT_GT(std::exchange(steps, 0), 0);
  minimiser(round.set_mirror_map(nullptr), "mirror_descent");
  EXPECT_EQ(steps, 0);
}

TEST(Models, EachHasItsKnownCostAtAPoint) {
  using namespace models;
  // A 3 x 2 matrix, a 2 x 3 one of rank 1, and a symmetric one.
  const Vector a{1, 2, 3, 4, 5, 6}, low{1, 2, 2, 4, 3, 6}, s{2, 1, 1, 5}, e1{1, 0}, identity{1, 0, 0, 1};
  const auto expect = [](const Problem& model, ConstSpan x, double cost) {
    EXPECT_NEAR(model.evaluate(x), cost, 1e-11) << model.manifold().name();
  };
  expect(kohn_sham(2, 1, 6), e1, 1 + 6 * (2 / 3.) / 4);
  expect(eigenspace(s, 2, 1), e1, -2);
  expect(procrustes(a, {1, 1, 1}, 3, 2, 1), e1, 5);
  expect(frechet_mean(manifolds::euclidean(2), {3, 4, 0, 1, 0, 0}, 3, {1, 3, 0}), {0, 0}, 28 / 8.);
  expect(quadratic_sensing(a, 2, 3, {0, 7, 22}, 1), e1, (1 + 4 + 9) / 2.);
  expect(poisson_completion(2, 3, 1, {0, 1}, {2, 1}, {5, 7}), low, 7 - 5 * std::log(3) - 7 * std::log(4));
  expect(robust_completion(2, 3, 1, {0, 1}, {2, 1}, {5, 7}), low, 5);
  expect(sparse_pca(a, 3, 2, 1, 0.5), e1, -13.5);
  expect(sparse_pca_covariance(s, 2, 1, 0.5), e1, -1.5);
  // With angle 0 the line stays on the first axis, and misses the other entries.
  expect(subspace_tracking(a, 3, 1, 2, {}, 1), {1, 0, 0, 0, 1, 0, 0}, 4 + 9 + 25 + 36);
  expect(optimistic_likelihood(a, 2, 3, {0, 0}, identity, 1, 1), {0, 0, 1, 0, 0, 1}, 91 / 3.);
  expect(cp_decomposition(low, {2, 3}, 1, {kFactorStiefel, kFactorEuclidean}), {1, 0, 1, 2, 3}, 56);
  expect(robust_pca(low, 2, 3, 1, 0.25), {1, 2, 2, 4, 3, 6, 2, 0, 0, 0, 0, 0}, 2.5);
  EXPECT_FAILS(kInvalidArgument, "tensor has the length 6; it must be 2 x 2", cp_decomposition(a, {2, 2}, 1));
  EXPECT_FAILS(kInvalidArgument, "weights has the length 1", frechet_mean(manifolds::euclidean(2), a, 3, {1}));
}

TEST(Models, GaussianInferenceFindsTheGaussianOfItsLambda) {
  EXPECT_TRUE(near(minimiser(models::gaussian_inference(2, distance_to({3, 4}))), {3, 4, 1, 0, 0, 1}, 1e-5));
}

}  // namespace
