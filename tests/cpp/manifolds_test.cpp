// Spans, manifolds and their geometry.
#include <array>
#include <complex>
#include <tuple>
#include <type_traits>

#include "expectations.hpp"

namespace {

using namespace rmopt;

static_assert(std::is_convertible_v<const Vector&, ConstSpan> && std::is_convertible_v<Span, ConstSpan>);
static_assert(!std::is_convertible_v<const Vector&, Span> && !std::is_convertible_v<ConstSpan, Span>);
static_assert(!std::is_convertible_v<std::vector<float>&, ConstSpan>);
static_assert(!std::is_convertible_v<std::vector<int>&, IndexSpan>);

const double kQuarterTurn = std::acos(0.0);

TEST(Span, ViewsContainersAndComplexNumbersInPlace) {
  std::array<std::complex<double>, 2> z{{{1, 2}, {3, 4}}};
  const Span doubles(z);
  EXPECT_TRUE(near(doubles, {1, 2, 3, 4}));
  doubles.subspan(2, 2).as_complex()[0] = {5, 6};
  EXPECT_EQ(z[1], std::complex<double>(5, 6));
  EXPECT_FAILS(kInvalidArgument, "does not hold 3 from the offset 2", doubles.subspan(2, 3));
  EXPECT_FAILS(kInvalidArgument, "there are 3", doubles.subspan(0, 3).as_complex());
}

// It describes itself as Eigen's matrices do.
struct Strided {
  double entries[8];
  Index row_stride, col_stride;
  const double* data() const { return entries; }
  Index rows() const { return 3; }
  Index cols() const { return 2; }
  Index size() const { return 6; }
  Index rowStride() const { return row_stride; }
  Index colStride() const { return col_stride; }
};

TEST(Span, RefusesAMatrixThatIsRowMajorOrHasGaps) {
  EXPECT_EQ(ConstSpan(Strided{{}, 1, 3}).size(), 6);
  EXPECT_FAILS(kInvalidArgument, "column-major", ConstSpan(Strided{{}, 2, 1}));
  EXPECT_FAILS(kInvalidArgument, "strides 1 and 4", ConstSpan(Strided{{}, 1, 4}));
}

TEST(Manifolds, EachConstructorMakesItsNamesake) {
  using namespace manifolds;
  const Allreduce one_rank = [](Span) {};
  const struct {
    Manifold manifold;
    const char* name;
    Index size, dimension;
  } cases[] = {
      {euclidean(5, 2), "Euclidean(5, 2)", 10, 10},
      {sphere(5), "Sphere(5)", 5, 4},
      {stiefel(5, 2), "Stiefel(5, 2)", 10, 7},
      {grassmann(5, 2), "Grassmann(5, 2)", 10, 6},
      {oblique(5, 2), "Oblique(5, 2)", 10, 8},
      {rotations(3), "Rotations(3)", 9, 3},
      {rigid_motions(3), "RigidMotions(3)", 12, 6},
      {generalised_stiefel({2, 1, 1, 2}, 2, 1), "GeneralisedStiefel(2, 1)", 2, 1},
      {complex_euclidean(5, 2), "ComplexEuclidean(5, 2)", 20, 20},
      {complex_sphere(5), "ComplexSphere(5)", 10, 9},
      {complex_stiefel(5, 2), "ComplexStiefel(5, 2)", 20, 16},
      {complex_grassmann(5, 2), "ComplexGrassmann(5, 2)", 20, 12},
      {unit_phases(5), "UnitPhases(5)", 10, 5},
      {fixed_rank_dense(5, 4, 2), "FixedRankDense(5, 4, 2)", 20, 14},
      {fixed_rank_factored(5, 4, 2), "FixedRankFactored(5, 4, 2)", 18, 14},
      {psd_fixed_rank(5, 2), "PsdFixedRank(5, 2)", 10, 9},
      {full_rank(5, 2), "FullRank(5, 2)", 10, 10},
      {spd(3), "SPD(3)", 9, 6},
      {spd_bures_wasserstein(3), "BuresWasserstein(3)", 9, 6},
      {symmetric(3), "Symmetric(3)", 9, 6},
      {positive_orthant(5, 2), "PositiveOrthant(5, 2)", 10, 10},
      {simplex(5), "Simplex(5)", 5, 4},
      {hyperbolic(5), "Hyperbolic(5)", 5, 4},
      {skew_symmetric(3), "SkewSymmetric(3)", 9, 3},
      {affine_subspace({1, 2, 3}, {1}, 3), "AffineSubspace(3, 1)", 3, 2},
      {generalised_grassmann({2, 1, 1, 2}, 2, 2), "GeneralisedGrassmann(2, 2)", 4, 0},
      {generalised_stiefel_operator(operators::identity(), 5, 2), "GeneralisedStiefel(5, 2)", 10, 7},
      {generalised_grassmann_operator(operators::identity(), 5, 2), "GeneralisedGrassmann(5, 2)", 10, 6},
      {symplectic_stiefel(3, 2), "SymplecticStiefel(3, 2)", 24, 18},
      {essential(), "Essential()", 9, 5},
      {complex_oblique(5, 2), "ComplexOblique(5, 2)", 20, 18},
      {hpd(3), "HPD(3)", 18, 9},
      {doubly_stochastic(3), "DoublyStochastic(3)", 9, 4},
      {couplings({1, 2, 3}, {4, 2}), "Couplings(3, 2)", 6, 2},
      {poincare_ball(5), "PoincareBall(5)", 5, 5},
      {complex_psd_fixed_rank(5, 2), "ComplexPsdFixedRank(5, 2)", 20, 16},
      {tucker({3, 4, 5}, {2, 2, 3}), "Tucker((3, 4, 5), (2, 2, 3))", 41, 24},
      {tensor_train({3, 4, 5}, {1, 2, 3, 1}), "TensorTrain((3, 4, 5), (1, 2, 3, 1))", 45, 32},
      {power(sphere(3), 4), "Sphere(3)", 12, 8},
      {distributed_euclidean(5, 2, 0, 5, one_rank), "Euclidean(5, 2)", 10, 10},
      {distributed_sphere(5, 0, 5, one_rank), "Sphere(5)", 5, 4},
      {distributed_stiefel(5, 2, 0, 5, one_rank), "Stiefel(5, 2)", 10, 7},
      {distributed_grassmann(5, 2, 0, 5, one_rank), "Grassmann(5, 2)", 10, 6},
  };
  for (const auto& [manifold, name, size, dimension] : cases) {
    EXPECT_NE(manifold.name().find(name), std::string::npos) << manifold.name();
    EXPECT_EQ(manifold.size(), size) << name;
    EXPECT_EQ(manifold.dimension(), dimension) << name;
  }
}

TEST(Manifolds, AProductOutlivesItsFactorsAndDescribesThem) {
  const Manifold both = manifolds::product({manifolds::sphere(3), manifolds::complex_stiefel(4, 2)});
  EXPECT_EQ(both.block_count(), 2);
  EXPECT_EQ(both.block_range(1).offset, 3);
  EXPECT_EQ(both.block_range(1).size, 16);
  const Shape shape = both.block(1).shape();
  EXPECT_TRUE(shape.rows == 4 && shape.cols == 2 && shape.is_complex);
  EXPECT_TRUE(both.block(0).supports("log"));
  EXPECT_FALSE(manifolds::fixed_rank_dense(3, 3, 1).supports("log"));
}

TEST(Manifolds, TheSphereHasItsKnownGeometry) {
  const Manifold sphere = manifolds::sphere(3);
  const Vector x{1, 0, 0};
  EXPECT_EQ(sphere.inner(x, {0, 1, 2}, {0, 3, 4}), 11);
  EXPECT_EQ(sphere.norm(x, {0, 3, 4}), 5);
  EXPECT_NEAR(sphere.distance(x, {0, 1, 0}), kQuarterTurn, 1e-14);
  EXPECT_TRUE(near(sphere.project(x, {1, 2, 3}), {0, 2, 3}));
  EXPECT_TRUE(near(sphere.retract(x, {0, 0.75, 0}), {0.8, 0.6, 0}));
  EXPECT_TRUE(near(sphere.inverse_retract(x, {0.8, 0.6, 0}), {0, 0.75, 0}));
  EXPECT_TRUE(near(sphere.exp(x, {0, kQuarterTurn, 0}), {0, 1, 0}));
  EXPECT_TRUE(near(sphere.with_retraction("exp").retract(x, {0, kQuarterTurn, 0}), {0, 1, 0}));
  EXPECT_TRUE(near(sphere.log(x, {0, 1, 0}), {0, kQuarterTurn, 0}));
  EXPECT_TRUE(near(sphere.transport(x, {0.8, 0.6, 0}, {0, 0, 2}), {0, 0, 2}));
  EXPECT_TRUE(near(sphere.gradient(x, {1, 2, 3}), {0, 2, 3}));
  // The projected product, less (x . gradient) v.
  EXPECT_TRUE(near(sphere.hessian(x, {2, 0, 0}, {1, 7, 5}, {0, 1, 0}), {0, 5, 5}));
  EXPECT_TRUE(near(sphere.nearest_point({0, 3, 4}), {0, 0.6, 0.8}));
  EXPECT_GT(sphere.infeasibility({0, 3, 4}), 1);

  Vector y = sphere.random_point(1);
  EXPECT_EQ(y, sphere.random_point(1));
  EXPECT_NE(y, sphere.random_point(2));
  const Vector start = y;
  sphere.exp(y, sphere.random_tangent(y, 3), y);
  EXPECT_NEAR(sphere.distance(start, y), 1, 1e-14);
}

TEST(Manifolds, WrongLengthsAreRefusedBeforeTheyAreRead) {
  const Manifold sphere = manifolds::sphere(3);
  Vector out(2);
  EXPECT_FAILS(kInvalidArgument, "x, v and y have the lengths 3, 3, 2", sphere.retract({1, 0, 0}, {0, 1, 0}, out));
  EXPECT_FAILS(kInvalidArgument, "lengths 3, 1", sphere.distance({1, 0, 0}, {1}));
  EXPECT_FAILS(kInvalidArgument, "it must be 2 x 2", manifolds::generalised_stiefel({1, 0, 0}, 2, 1));
  EXPECT_FAILS(kInvalidArgument, "it must be 2 x 3", manifolds::affine_subspace({1, 0, 0}, {1, 1}, 3));
  EXPECT_FAILS(kInvalidArgument, "lengths 3, 2", manifolds::tucker({4, 4, 4}, {2, 2}));
  EXPECT_FAILS(kInvalidArgument, "it must be 4", manifolds::tensor_train({4, 4, 4}, {2, 2, 2}));
  EXPECT_FAILS(kInvalidArgument, "0", sphere.check(Vector()));
  EXPECT_FAILS(kNotOnManifold, "Sphere(3)", sphere.norm({2, 0, 0}, {0, 1, 0}));
}

TEST(Manifolds, ADistributedOneSumsThroughItsLambda) {
  // Each sum is that of two ranks whose rows are the same.
  bool has_rows = false;
  const Manifold half = manifolds::distributed_euclidean(2, 2, 0, 2, [&](Span values) {
    for (double& value : values) value *= has_rows ? 2 : 1;
  });
  has_rows = true;
  EXPECT_EQ(half.inner({0, 0, 0, 0}, {1, 2, 3, 4}, {1, 1, 1, 1}), 20);
}

double dot(ConstSpan a, ConstSpan b) { return a[0] * b[0] + a[1] * b[1]; }

Geometry circle() {
  Geometry geometry;
  geometry.project = [](ConstSpan x, ConstSpan a, Span v) {
    assign(v, {a[0] - dot(x, a) * x[0], a[1] - dot(x, a) * x[1]});
  };
  geometry.nearest_point = [](ConstSpan a, Span x) {
    assign(x, {a[0] / std::hypot(a[0], a[1]), a[1] / std::hypot(a[0], a[1])});
  };
  geometry.is_compact = true;
  return geometry;
}

TEST(CustomManifold, TwoLambdasAreEnoughToSolveOn) {
  const Manifold manifold = manifolds::custom("Circle", 2, 1, 1, circle());
  EXPECT_TRUE(manifold.check().passed);
  EXPECT_TRUE(near(minimiser(Problem(manifold, distance_to({3, 4}))), {0.6, 0.8}, 1e-6));

  Geometry wrong = circle();
  wrong.project = [](ConstSpan, ConstSpan a, Span v) { assign(v, {2 * a[0], 2 * a[1]}); };
  const ManifoldCheck check = manifolds::custom("Wrong", 2, 1, 1, wrong).check({0.6, 0.8});
  EXPECT_FALSE(check.passed) << check.verdict;
  EXPECT_FAILS(kInvalidArgument, "project", manifolds::custom("Empty", 2, 1, 1, Geometry()));
}

TEST(CustomManifold, EachOperationGetsItsArgumentsInOrder) {
  // Each answer has a digit for the operation, and then one for each of its inputs.
  const auto digits = [](double operation) {
    return [operation](auto... spans) {
      const ConstSpan all[] = {spans...};
      double number = operation;
      for (std::size_t i = 0; i + 1 < sizeof...(spans); ++i) number = 10 * number + all[i][0];
      assign(std::get<sizeof...(spans) - 1>(std::tie(spans...)), {number, 0});
    };
  };
  Geometry g;
  g.project = [](ConstSpan, ConstSpan a, Span v) { assign(v, a); };
  g.retract = digits(1);
  g.exp = digits(2);
  g.log = digits(3);
  g.inverse_retract = digits(4);
  g.transport = digits(5);
  g.gradient = digits(6);
  g.hessian = digits(7);
  g.inner = [](ConstSpan x, ConstSpan u, ConstSpan v) { return 800 + x[0] + u[0] * v[0]; };
  g.distance = [](ConstSpan x, ConstSpan y) { return 900 + 10 * x[0] + y[0]; };
  g.random_point = [](ConstSpan, Span x) { assign(x, {9, 0}); };
  g.is_complex = true;
  const Manifold m = manifolds::custom("Digits", 1, 1, 2, g);
  const Vector a{1, 0}, b{2, 0}, c{3, 0}, d{4, 0};
  EXPECT_TRUE(near(m.retract(a, b), {112, 0}));
  EXPECT_TRUE(near(m.exp(a, b), {212, 0}));
  EXPECT_TRUE(near(m.log(a, b), {312, 0}));
  EXPECT_TRUE(near(m.inverse_retract(a, b), {412, 0}));
  EXPECT_TRUE(near(m.transport(a, b, c), {5123, 0}));
  EXPECT_TRUE(near(m.gradient(a, b), {612, 0}));
  EXPECT_TRUE(near(m.hessian(a, b, c, d), {71234, 0}));
  EXPECT_EQ(m.inner(a, b, c), 807);
  EXPECT_EQ(m.distance(a, b), 912);
  EXPECT_TRUE(near(m.random_point(0), {9, 0}));
  EXPECT_TRUE(m.shape().is_complex);
}

}  // namespace
