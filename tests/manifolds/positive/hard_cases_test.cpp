// Known answers, hard cases and bad input on the positive and low-rank manifolds.
#include <gtest/gtest.h>

#include <cmath>

#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace fixtures {
namespace {

constexpr const char* kSmoothSolvers[] = {"lbfgs", "trust_region", "conjugate_gradient", "gradient_descent"};

Vector diagonal(const Vector& entries) {
  Matrix result(size_of(entries), size_of(entries));
  for (int64_t i = 0; i < result.rows; ++i) result(i, i) = entries[i];
  return result.values;
}

Vector nearest(const Manifold& manifold, const Vector& array) {
  Vector x(array.size());
  ok(rmopt_manifold_nearest_point(manifold, array.data(), size_of(array), x.data()));
  return x;
}

template <class Operation>
rmopt_status status_of(Operation operation, const Manifold& manifold, const Vector& first, const Vector& second) {
  Vector out(first.size());
  return operation(manifold, first.data(), second.data(), size_of(first), out.data());
}

TEST(Spd, OfOrderOneIsTheLineOfLogarithms) {
  EXPECT_NEAR(Manifold(rmopt_manifold_spd, 1).distance({1}, {std::exp(2)}), 2, 1e-15);
}

TEST(Spd, DistanceDoesNotDependOnTheUnits) {
  const Manifold spd(rmopt_manifold_spd, 3);
  const Vector x = spd.random_point(1);
  const Vector y = spd.random_point(2);
  for (const double unit : {1e-250, 1e250}) {
    EXPECT_NEAR(spd.distance(scaled(unit, x), scaled(unit, y)), spd.distance(x, y), 1e-14);
    EXPECT_NEAR(spd.distance(scaled(unit, x), scaled(1 / unit, x)), std::sqrt(3) * 500 * std::log(10), 1e-11);
  }
}

TEST(Spd, LogarithmKeepsAllItsDigitsForNearbyPoints) {
  const Manifold spd(rmopt_manifold_spd, 2);
  const double step = std::ldexp(1, -45);
  const Vector log = spd.apply(rmopt_manifold_log, {3, 1, 1, 2}, {3 + step, 1, 1, 2 - step});
  EXPECT_LE(distance(scaled(1 / step, log), {1, 0, 0, -1}), 1e-13);
}

TEST(Spd, EverySolverScalesUpAThousandfoldWithNoOverflow) {
  const Manifold spd(rmopt_manifold_spd, 2);
  const auto trace_less_log_det = [](const double* x, double* gradient) {
    const double determinant = x[0] * x[3] - x[1] * x[2];
    for (int i = 0; i < 4; ++i)
      gradient[i] = i % 3 == 0 ? 1 - 1000 * x[3 - i] / determinant : 1000 * x[3 - i] / determinant;
    return x[0] + x[3] - 1000 * std::log(determinant);
  };
  for (const Manifold& manifold :
       {spd, Manifold(rmopt_manifold_with_retraction, spd, "exp"), Manifold(rmopt_manifold_spd_bures_wasserstein, 2)}) {
    for (const char* algorithm : kSmoothSolvers) {
      const Solver solver(Problem(manifold, trace_less_log_det), algorithm);
      EXPECT_EQ(solver.start({1, 0, 0, 1}).run(), RMOPT_CONVERGED) << algorithm;
      EXPECT_LE(distance(solver.point(), {1000, 0, 0, 1000}), 1e-4) << algorithm;
    }
  }
}

TEST(Spd, NearestPointRaisesNegativeEigenvaluesToJustAboveZero) {
  for (const auto create : {rmopt_manifold_spd, rmopt_manifold_spd_bures_wasserstein}) {
    const Manifold manifold(create, 2);
    const Vector x = nearest(manifold, {1, 3, 1, 1});
    EXPECT_LE(distance(x, {1.5, 1.5, 1.5, 1.5}), 1e-13);
    EXPECT_EQ(manifold.infeasibility(x), 0);
  }
}

TEST(KnownDistances, MatchTheirClosedForms) {
  const Manifold bures(rmopt_manifold_spd_bures_wasserstein, 2);
  EXPECT_NEAR(bures.distance(diagonal({1, 4}), diagonal({16, 36})), 5, 1e-14);
  EXPECT_NEAR(Manifold(rmopt_manifold_psd_fixed_rank, 2, 1).distance({1, 0}, {-4, -4}), 5, 1e-14);
  EXPECT_NEAR(Manifold(rmopt_manifold_positive_orthant, 2, 1).distance({1, 1}, {std::exp(3), std::exp(-4)}), 5, 1e-14);
  EXPECT_NEAR(Manifold(rmopt_manifold_simplex, 2).distance({0.25, 0.75}, {0.75, 0.25}), std::acos(0.5), 1e-15);
  const Manifold plane(rmopt_manifold_hyperbolic, 3);
  EXPECT_NEAR(plane.distance({std::cosh(1), std::sinh(1), 0}, {std::cosh(2), 0, std::sinh(2)}),
              std::acosh(std::cosh(1) * std::cosh(2)), 1e-14);
}

// There the entries are 1e10, and the Lorentz product of two points has no digit left.
TEST(Hyperbolic, GeometryKeepsItsDigitsFarFromTheOrigin) {
  const Manifold plane(rmopt_manifold_hyperbolic, 3);
  const auto at = [](double radius) { return Vector{std::cosh(radius), std::sinh(radius), 0}; };
  EXPECT_NEAR(plane.distance(at(24), at(24.5)), 0.5, 1e-13);
  EXPECT_NEAR(plane.distance(at(24), at(-24)), 48, 1e-13);
  const Vector v = plane.apply(rmopt_manifold_log, at(24), at(23));
  EXPECT_NEAR(plane.norm(at(24), v), 1, 1e-13);
  EXPECT_LE(plane.distance(plane.apply(rmopt_manifold_exp, at(24), v), at(23)), 1e-13);
}

TEST(Hyperbolic, NearestPointIsNoFurtherThanAnyOnAGrid) {
  const Manifold line(rmopt_manifold_hyperbolic, 2);
  for (const Vector& array : {Vector{5, 0}, {1.5, 0}, {2, 1e-9}, {-3, 2}, {0, -4}, {0, 0}, {9, -1}, {-2, 0}}) {
    const double least = distance(nearest(line, array), array);
    for (int i = -400; i <= 400; ++i) {
      ASSERT_LE(least, distance({std::cosh(i / 100.0), std::sinh(i / 100.0)}, array) + 1e-14) << array[0];
    }
  }
}

// Three points at distance 1 from a centre far out, in a direction that is along no axis. Their arrays are rounded by
// about ε cosh(radius), and no more than a few times that may be lost.
TEST(Hyperbolic, TheMeanAndTheDistanceAreAsAccurateAsThePointsFarFromTheOrigin) {
  const Manifold plane(rmopt_manifold_hyperbolic, 3);
  for (const double radius : {5.0, 15.0, 17.0}) {
    const auto carried = [&](double length, double angle) {
      const double along = std::sinh(length) * std::cos(angle);
      const double across = std::sinh(length) * std::sin(angle);
      const double out = std::sinh(radius) * std::cosh(length) + std::cosh(radius) * along;
      return Vector{std::hypot(1.0, out, across), 0.6 * out - 0.8 * across, 0.8 * out + 0.6 * across};
    };
    const double rounding = 1e-15 * std::cosh(radius);
    Vector points;
    for (const double turns : {0.1, 0.1 + 1.0 / 3, 0.1 + 2.0 / 3}) {
      const Vector point = carried(1, 2 * std::acos(-1.0) * turns);
      EXPECT_NEAR(plane.distance(carried(0, 0), point), 1, rounding);
      EXPECT_NEAR(plane.distance(carried(0, 0), point), plane.distance(point, carried(0, 0)), 1e-14);
      points.insert(points.end(), point.begin(), point.end());
    }
    const Solver solver(Problem::model(rmopt_model_frechet_mean, plane, points.data(), 3, 3, nullptr), "auto");
    EXPECT_EQ(solver.run(), RMOPT_CONVERGED) << radius << ": " << solver.message();
    EXPECT_LE(plane.distance(solver.point(), carried(0, 0)), 1e-6) << radius;
  }
}

TEST(Simplex, NearestPointIsTheEuclideanProjection) {
  const Manifold simplex(rmopt_manifold_simplex, 4);
  EXPECT_LE(distance(nearest(simplex, {1, 0.6, 0.25, -3}), {0.7, 0.3, 0, 0}), 1e-15);
  EXPECT_LE(distance(nearest(simplex, {0, 0, 0, 0}), {0.25, 0.25, 0.25, 0.25}), 1e-15);
  EXPECT_LE(distance(nearest(simplex, {1e30, 1e30, 1, -1e30}), {0.5, 0.5, 0, 0}), 1e-15);
  EXPECT_LE(simplex.infeasibility(nearest(simplex, {1, 0.6, 0.25, -3})), 1e-15);
}

TEST(Simplex, EverySolverApproachesAMinimumOnTheBoundary) {
  const Manifold simplex(rmopt_manifold_simplex, 4);
  const Problem problem = planted_problem({}, simplex, {1, 0.6, 0.25, -3});
  for (const char* algorithm : kSmoothSolvers) {
    const Solver solver(problem, algorithm);
    solver.run();
    EXPECT_LE(distance(solver.point(), {0.7, 0.3, 0, 0}), 1e-6) << algorithm << ": " << solver.message();
  }
}

void expect_solvers_carry_on(const ManifoldCase& entry, const Vector& x, const Vector& step) {
  const Manifold manifold = entry.make();
  const Vector dropped = manifold.apply(rmopt_manifold_retract, x, step);
  EXPECT_LE(manifold.infeasibility(dropped), 1e-14);
  for (const char* algorithm : kSmoothSolvers) {
    for (const Vector& target : {x, manifold.random_point(1)}) {
      const Solver solver(planted_problem(entry, manifold, target), algorithm);
      EXPECT_EQ(solver.start(dropped).run(), RMOPT_CONVERGED) << algorithm << ": " << solver.message();
      EXPECT_LE(solver["cost"], 1e-12) << algorithm;
    }
  }
}

TEST(RankDrop, DensePointsStayFiniteAndSolversCarryOn) {
  const ManifoldCase entry{"", maker(rmopt_manifold_fixed_rank_dense, 4, 4, 2)};
  const Vector x = diagonal({2, 1, 0, 0});
  const Vector step = diagonal({0, -1, 0, 0});
  EXPECT_LE(distance(entry.make().apply(rmopt_manifold_retract, x, step), diagonal({2, 0, 0, 0})), 1e-14);
  expect_solvers_carry_on(entry, x, step);
  expect_solvers_carry_on(entry, x, scaled(-1, x));
}

TEST(RankDrop, FactoredPointsStayFiniteAndSolversCarryOn) {
  const ManifoldCase entry{"", maker(rmopt_manifold_fixed_rank_factored, 4, 4, 2), false, {{0, 8, 4, 4, 2}}};
  const Vector x{2, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0};
  Vector step(16);
  step[5] = step[13] = -1;
  expect_solvers_carry_on(entry, x, step);
}

TEST(RankDrop, TallMatricesStayFiniteAndSolversCarryOn) {
  expect_solvers_carry_on({"", maker(rmopt_manifold_psd_fixed_rank, 3, 2), false, {{0, 0, 3, 3, 2}}},
                          {2, 0, 0, 0, 1, 0}, {0, 0, 0, 0, -1, 0});
  expect_solvers_carry_on({"", maker(rmopt_manifold_full_rank, 3, 2)}, {2, 0, 0, 0, 1, 0}, {0, 0, 0, 0, -1, 0});
}

TEST(FixedRank, EverySolverFindsTheTruncatedSvdOfAnIllConditionedMatrix) {
  const Vector target = diagonal({100, 1, 0.01, 0.001, 0.0001});
  const Problem problem = planted_problem({}, Manifold(rmopt_manifold_fixed_rank_dense, 5, 5, 3), target);
  for (const char* algorithm : kSmoothSolvers) {
    const Solver solver(problem, algorithm);
    EXPECT_EQ(solver.set("tolerance", 1e-9).run(), RMOPT_CONVERGED) << algorithm;
    EXPECT_LE(distance(solver.point(), diagonal({100, 1, 0.01, 0, 0})), 1e-8) << algorithm;
  }
}

TEST(FixedRank, FactoredGeometryDoesNotDependOnTheChoiceOfFactors) {
  const Manifold manifold(rmopt_manifold_fixed_rank_factored, 5, 4, 2);
  const Matrix change(2, 2, {1e3, 2, -3, 1e-2});
  const auto rebased = [&](const Vector& a) {
    Vector result = (Matrix(5, 2, {a.begin(), a.begin() + 10}) * change).values;
    const Matrix right = transposed(solved(change, transposed(Matrix(4, 2, {a.begin() + 10, a.end()}))));
    result.insert(result.end(), right.values.begin(), right.values.end());
    return result;
  };
  const Vector x = manifold.random_point(1);
  const Vector array = gaussian(18, 1, 2).values;
  const Vector expected = rebased(manifold.apply(rmopt_manifold_project, x, array));
  EXPECT_LE(distance(manifold.apply(rmopt_manifold_project, rebased(x), rebased(array)), expected),
            1e-9 * norm(expected));
  EXPECT_NEAR(manifold.norm(rebased(x), rebased(array)), manifold.norm(x, array), 1e-9);
}

// L Rᵀ for a point, or its velocity for a tangent.
Matrix multiplied_out(const Vector& left, const Vector& right, int64_t rows, int64_t rank) {
  const Matrix l(rows, rank, {left.begin(), left.begin() + rows * rank});
  return l * transposed(Matrix(size_of(right) / rank - rows, rank, {right.begin() + rows * rank, right.end()}));
}

TEST(FixedRank, FactoredPointsHaveTheGeometryOfDenseOnes) {
  const Manifold factored(rmopt_manifold_fixed_rank_factored, 9, 7, 2);
  const Manifold dense(rmopt_manifold_fixed_rank_dense, 9, 7, 2);
  const Vector x = gaussian(32, 1, 1).values;
  const Vector v = factored.random_tangent(x, 2);
  const Vector whole = multiplied_out(x, x, 9, 2).values;
  const Vector velocity = (multiplied_out(v, x, 9, 2) + multiplied_out(x, v, 9, 2)).values;
  EXPECT_NEAR(dense.norm(whole, velocity), 1, 1e-14);
  const Vector y = factored.apply(rmopt_manifold_retract, x, v);
  EXPECT_LE(distance(multiplied_out(y, y, 9, 2).values, dense.apply(rmopt_manifold_retract, whole, velocity)), 1e-13);
  const Vector step = scaled(1e-6, v);
  const Matrix moved(32, 1, factored.apply(rmopt_manifold_retract, x, step));
  EXPECT_LE(distance((moved - Matrix(32, 1, x)).values, step), 1e-11);
}

TEST(FixedRank, EverySolverFitsFactorsToAMatrixThatIsIllConditionedOrOfLowerRank) {
  const ManifoldCase entry{"", maker(rmopt_manifold_fixed_rank_factored, 12, 9, 3), false, {{0, 36, 12, 9, 3}}};
  const Manifold manifold = entry.make();
  for (const double least : {1e-3, 0.0}) {
    for (int seed = 0; seed < 5; ++seed) {
      Vector target = manifold.random_point(seed + 100);
      for (int i = 24; i < 36; ++i) target[i] *= least;
      for (const char* algorithm : kSmoothSolvers) {
        const Solver solver(planted_problem(entry, manifold, target), algorithm);
        EXPECT_EQ(solver.set("seed", seed).run(), RMOPT_CONVERGED) << algorithm << ": " << solver.message();
        EXPECT_LE(solver["cost"], 1e-12) << algorithm;
      }
    }
  }
}

TEST(NoAnswer, IsAnErrorThatSaysSo) {
  const auto expect_none = [](rmopt_status status, const char* words) {
    EXPECT_EQ(refusal(status, RMOPT_NUMERICAL_FAILURE, words), "");
  };
  const Manifold spd(rmopt_manifold_spd, 1);
  expect_none(status_of(rmopt_manifold_exp, spd, {1}, {1000}), "overflows");
  expect_none(status_of(rmopt_manifold_exp, spd, {1}, {-1000}), "leaves the manifold");
  expect_none(status_of(rmopt_manifold_inverse_retract, spd, {1}, {0.25}), "eigenvalue 0.25");
  expect_none(status_of(rmopt_manifold_exp, Manifold(rmopt_manifold_spd_bures_wasserstein, 1), {1}, {-3}), "leaves");
  expect_none(status_of(rmopt_manifold_exp, Manifold(rmopt_manifold_simplex, 2), {0.5, 0.5}, {1, -1}), "leaves");
  expect_none(status_of(rmopt_manifold_exp, Manifold(rmopt_manifold_positive_orthant, 1, 1), {1}, {800}), "overflows");
  expect_none(status_of(rmopt_manifold_exp, Manifold(rmopt_manifold_hyperbolic, 2), {1, 0}, {0, 800}), "overflows");
  const Manifold dense(rmopt_manifold_fixed_rank_dense, 2, 2, 1);
  expect_none(status_of(rmopt_manifold_inverse_retract, dense, {1, 0, 0, 0}, {0, 0, 0, 1}), "too far apart");
  const Manifold factored(rmopt_manifold_fixed_rank_factored, 2, 2, 1);
  expect_none(status_of(rmopt_manifold_inverse_retract, factored, {1, 0, 1, 0}, {0, 1, 0, 1}), "too far apart");
}

TEST(BadInput, SizesAreRefusedWithTheirValues) {
  rmopt_manifold* out = nullptr;
  const auto expect_refused = [&](rmopt_status status, const char* words) {
    EXPECT_EQ(refusal(status, RMOPT_INVALID_ARGUMENT, words), "");
    EXPECT_EQ(out, nullptr);
  };
  for (const auto create : {rmopt_manifold_spd, rmopt_manifold_spd_bures_wasserstein, rmopt_manifold_symmetric,
                            rmopt_manifold_simplex, rmopt_manifold_hyperbolic}) {
    expect_refused(create(-3, &out), "-3");
    expect_refused(create(0, &out), "0");
    expect_refused(create(INT64_MAX, &out), "9223372036854775807");
  }
  for (const auto create : {rmopt_manifold_fixed_rank_dense, rmopt_manifold_fixed_rank_factored}) {
    expect_refused(create(5, 3, 4, &out), "rank = 4");
    expect_refused(create(5, 3, 0, &out), "rank = 0");
    expect_refused(create(5, -3, 1, &out), "-3");
    expect_refused(create(INT64_MAX, INT64_MAX, INT64_MAX, &out), "9223372036854775807");
    expect_refused(create(2000000000, 2000000000, 1000, &out), "000000000");
  }
  expect_refused(rmopt_manifold_psd_fixed_rank(3, 4, &out), "rank = 4");
  expect_refused(rmopt_manifold_full_rank(3, 4, &out), "rank = 4");
  expect_refused(rmopt_manifold_positive_orthant(100000, 100000, &out), "100000");
}

TEST(BadInput, APointOutsideIsRefusedWithTheReason) {
  const auto expect_refused = [](const Manifold& manifold, const Vector& x, const char* words) {
    EXPECT_EQ(refusal(status_of(rmopt_manifold_project, manifold, x, x), RMOPT_NOT_ON_MANIFOLD, words), "");
  };
  expect_refused(Manifold(rmopt_manifold_spd, 2), {1, 2, 2, 1}, "positive definite");
  expect_refused(Manifold(rmopt_manifold_spd, 2), {2, 0, 1, 2}, "X - X'");
  expect_refused(Manifold(rmopt_manifold_spd_bures_wasserstein, 2), {1, 1, 1, 1}, "positive definite");
  expect_refused(Manifold(rmopt_manifold_symmetric, 2), {0, 1, 0, 0}, "X - X'");
  expect_refused(Manifold(rmopt_manifold_positive_orthant, 2, 1), {1, 0}, "not positive");
  expect_refused(Manifold(rmopt_manifold_simplex, 2), {1, 0}, "positive");
  expect_refused(Manifold(rmopt_manifold_simplex, 2), {1, 1}, "sum(x)");
  expect_refused(Manifold(rmopt_manifold_hyperbolic, 2), {-1, 0}, "x[0]");
  expect_refused(Manifold(rmopt_manifold_fixed_rank_dense, 2, 2, 1), {1, 0, 0, 1}, "beyond that rank");
  expect_refused(Manifold(rmopt_manifold_fixed_rank_factored, 2, 2, 1), {1, 1, 0, 0}, "dependent");
  expect_refused(Manifold(rmopt_manifold_psd_fixed_rank, 2, 2), {1, 2, 2, 4}, "dependent");
}

}  // namespace
}  // namespace fixtures
