// What holds on every manifold of the catalogue, with every retraction.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "capi/handles.hpp"
#include "fixtures/allocations.hpp"
#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"
#include "manifolds/point_storage.hpp"

namespace fixtures {
namespace {

Vector mix(double a, Vector x, double b, const Vector& y) {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] = a * x[i] + b * y[i];
  return x;
}

// The parameters are a case and a seed. Each test starts from a random point x, with unit tangents u and v.
class Geometry : public testing::TestWithParam<std::tuple<ManifoldCase, int>> {
 protected:
  bool has(rmopt::Capabilities wanted) const { return object.has(wanted); }
  bool is_a_point() const { return object.dimension() == 0; }
  Vector array(int stream) const { return gaussian(size, 1, 100 * seed + stream).values; }
  Vector project(const Vector& at, const Vector& a) const { return manifold.apply(rmopt_manifold_project, at, a); }
  Vector retract(double t) const { return manifold.apply(rmopt_manifold_retract, x, scaled(t, v)); }
  Vector exp(double t) const { return manifold.apply(rmopt_manifold_exp, x, scaled(t, v)); }

  double infeasibility(const Vector& a) const { return has(rmopt::kNearestPoint) ? manifold.infeasibility(a) : 0; }

  rmopt::PointBuffer imported(const Vector& at) const {
    rmopt::PointBuffer point(object);
    rmopt::import_point(object, "x", at, point.writable());
    return point;
  }

  // Unlike the C function, it does not project its arguments.
  double inner(const Vector& a, const Vector& b) const { return object.inner(imported(x), a, b); }

  Vector transport(const Vector& y, const Vector& a) const {
    Vector out(size);
    ok(rmopt_manifold_transport(manifold, x.data(), y.data(), a.data(), size, out.data()));
    return out;
  }

  double cost(const Problem& problem, const Vector& at) const {
    double value = 0;
    ok(rmopt_problem_evaluate(problem, at.data(), size, &value, nullptr));
    return value;
  }

  // Between what two arrays mean, and so blind to the basis on a quotient.
  double gap(const Vector& a, const Vector& b) const {
    return std::sqrt(2 * cost(planted_problem(entry, manifold, a), b));
  }

  // A step along v that is long, but well inside an open set and short of any cut point.
  double reach() const {
    double t = std::min(0.5, 0.25 * std::max(norm(x), 1.0) / std::max(norm(v), 1e-300));
    rmopt::PointBuffer y(object);
    const auto can_move = [&](double step) {
      return object.retract(imported(x), v, step, y.writable()) &&
             (!has(rmopt::kExp) || object.exp(imported(x), v, step, y.writable()));
    };
    while (t > 1e-6 && !(can_move(4 * t) && can_move(-4 * t))) t /= 2;
    return t;
  }

  Vector coordinates(const Vector& at, const Vector& tangent) const {
    Vector out(object.coordinate_size());
    object.to_coordinates(imported(at), tangent, out);
    return out;
  }

  const ManifoldCase entry = std::get<0>(GetParam());
  const int seed = std::get<1>(GetParam());
  const Manifold manifold = entry.make();
  const rmopt::Manifold& object = *static_cast<rmopt_manifold*>(manifold)->object;
  const int64_t size = manifold.size();
  const Vector x = manifold.random_point(seed);
  const Vector u = manifold.random_tangent(x, seed + 10);
  const Vector v = manifold.random_tangent(x, seed + 20);
};

TEST_P(Geometry, ProjectionIsIdempotentAndSelfAdjoint) {
  const Vector a = array(1);
  const Vector tangent = project(x, a);
  EXPECT_LE(distance(project(x, tangent), tangent), 1e-12 * norm(a));
  EXPECT_NEAR(inner(u, tangent), inner(u, a), 1e-11 * (1 + manifold.norm(x, tangent)));
  EXPECT_NEAR(inner(u, v), inner(v, u), 1e-12);
  EXPECT_NEAR(inner(v, v), is_a_point() ? 0 : 1, 1e-12);
}

TEST_P(Geometry, ProjectionHasTheRankOfTheDimension) {
  double trace = 0;
  for (int64_t i = 0; i < size; ++i) {
    Vector unit(size);
    unit[i] = 1;
    trace += project(x, unit)[i];
  }
  EXPECT_NEAR(trace, static_cast<double>(object.dimension()), 1e-9);
}

TEST_P(Geometry, RetractionIsFeasibleAndOfFirstOrder) {
  EXPECT_LE(gap(retract(0), x), 1e-13 * (1 + dot(x, x)));
  EXPECT_LE(infeasibility(x), 1e-13);
  EXPECT_LE(infeasibility(retract(4 * reach())), 1e-13);
  const double h = 1e-4 * reach();
  const Vector velocity = mix(0.5 / h, retract(h), -0.5 / h, retract(-h));
  EXPECT_LE(distance(has(rmopt::kUniquePoints) ? velocity : project(x, velocity), v), 1e-6 * norm(v) + 1e-10);
}

TEST_P(Geometry, AHugeStepGivesAPointOrAnError) {
  for (const double t : {1e4, 1e9, 1e17, 1e160, 1e300}) {
    for (const auto move : {rmopt_manifold_retract, rmopt_manifold_exp}) {
      if (move == rmopt_manifold_exp && !has(rmopt::kExp)) continue;
      Vector y(size);
      const rmopt_status status = move(manifold, x.data(), scaled(t, v).data(), size, y.data());
      if (status != RMOPT_OK) {
        EXPECT_EQ(status, RMOPT_NUMERICAL_FAILURE) << t << ": " << rmopt_last_error();
      } else {
        EXPECT_LE(infeasibility(y), 1e-12) << t;
      }
    }
  }
}

TEST_P(Geometry, NearestPointFixesPointsAndMendsArraysNearThem) {
  if (!has(rmopt::kNearestPoint)) return;
  Vector same(size);
  ok(rmopt_manifold_nearest_point(manifold, x.data(), size, same.data()));
  EXPECT_LE(distance(same, x), 1e-13 * (1 + norm(x)));
  const Vector off = mix(1, x, 1e-7, array(2));
  Vector mended(size);
  ok(rmopt_manifold_nearest_point(manifold, off.data(), size, mended.data()));
  EXPECT_LE(infeasibility(mended), 1e-13);
  EXPECT_LE(distance(mended, off), (has(rmopt::kEuclideanMetric) ? 1.000001 : 10) * distance(x, off));
}

TEST_P(Geometry, TransportIsLinearAndGivesTangents) {
  const Vector y = retract(reach());
  const Vector carried = transport(y, u);
  EXPECT_LE(distance(project(y, carried), carried), 1e-11 * norm(u) + 1e-15);
  EXPECT_LE(distance(transport(y, mix(2, u, -3, v)), mix(2, carried, -3, transport(y, v))),
            1e-11 * (norm(u) + norm(v)) + 1e-15);
  EXPECT_LE(distance(transport(x, u), u), 1e-11 * norm(u) + 1e-15);
}

TEST_P(Geometry, CoordinatesAreAnIsometryAndTheWayBackIsItsAdjoint) {
  EXPECT_TRUE(has(rmopt::kCoordinates) || entry.name.starts_with("custom"));
  if (!has(rmopt::kCoordinates)) return;
  EXPECT_GE(object.coordinate_size(), object.dimension());
  EXPECT_NEAR(dot(coordinates(x, u), coordinates(x, v)), inner(u, v), 1e-12);
  EXPECT_NEAR(dot(coordinates(x, v), coordinates(x, v)), inner(v, v), 1e-12);
  Vector back(size);
  object.from_coordinates(imported(x), coordinates(x, v), back);
  EXPECT_LE(distance(back, v), 1e-12 * norm(v));
  const Vector any = gaussian(object.coordinate_size(), 1, seed).values;
  object.from_coordinates(imported(x), any, back);
  EXPECT_LE(distance(project(x, back), back), 1e-12 * (1 + norm(back)));
  EXPECT_NEAR(inner(back, u), dot(any, coordinates(x, u)), 1e-12 * (1 + norm(any)));
}

TEST_P(Geometry, GradientCoordinatesAreThoseOfTheGradient) {
  Vector euclidean(size);
  Vector riemannian(size);
  Vector direct(object.coordinate_size());
  planted_cost(entry, manifold.random_point(seed + 50))(x.data(), nullptr, euclidean.data());
  object.gradient(imported(x), euclidean, riemannian);
  object.gradient_coordinates(imported(x), euclidean, direct);
  EXPECT_LE(distance(direct, coordinates(x, riemannian)), 1e-12 * (norm(euclidean) + norm(direct)));
}

// Along a path of short steps, fixed coordinates stand for tangents that hardly change. The frame also depends on the
// array alone, and not on the way in which the point was reached.
TEST_P(Geometry, TheFrameOfTheCoordinatesMovesContinuously) {
  if (!has(rmopt::kCoordinates) || is_a_point()) return;
  const Vector held = coordinates(x, u);
  const Vector heading = coordinates(x, v);
  const double t = reach() / 50;
  rmopt::PointBuffer at = imported(x);
  rmopt::PointBuffer next(object);
  Vector step(size);
  Vector before(size);
  Vector after(size);
  for (int k = 0; k < 50; ++k) {
    object.from_coordinates(at, heading, step);
    object.from_coordinates(at, held, before);
    ASSERT_TRUE(object.retract(at, step, t, next.writable()));
    object.from_coordinates(next, held, after);
    ASSERT_LE(distance(after, before), 0.1 * norm(u)) << k;
    std::swap(at, next);
  }
  object.from_coordinates(imported(Vector(at.values().begin(), at.values().end())), held, before);
  EXPECT_LE(distance(after, before), 1e-10 * norm(u));
}

TEST_P(Geometry, AConeHoldsEveryPositiveMultipleOfAPoint) {
  if (has(rmopt::kCone)) {
    for (const double factor : {1e-30, 7.0, 1e30}) EXPECT_LE(infeasibility(scaled(factor, x)), 1e-13) << factor;
  }
  if (has(rmopt::kPositiveEntries)) {
    EXPECT_GT(*std::min_element(x.begin(), x.end()), 0);
  }
}

TEST_P(Geometry, ExpFollowsAGeodesic) {
  if (!has(rmopt::kExp) || is_a_point()) return;
  const double t = reach();
  const double h = 1e-4 * t;
  EXPECT_LE(distance(project(x, mix(0.5 / h, exp(h), -0.5 / h, exp(-h))), v), 1e-6 * norm(v));
  const Vector y = exp(t);
  const Vector velocity = mix(0.5 / h, exp(t + h), -0.5 / h, exp(t - h));
  EXPECT_NEAR(manifold.norm(y, velocity), 1, 1e-6);
  EXPECT_LE(gap(manifold.apply(rmopt_manifold_exp, y, scaled(-t, velocity)), x), 1e-6 * (1 + dot(x, x)));
}

TEST_P(Geometry, LogInvertsExpAndItsNormIsTheDistanceBothWays) {
  if (!has(rmopt::kLog | rmopt::kExp)) return;
  const double t = is_a_point() ? 0 : 2 * reach();
  const Vector y = exp(t);
  EXPECT_LE(manifold.norm(x, mix(1, manifold.apply(rmopt_manifold_log, x, y), -t, v)), 1e-11);
  EXPECT_NEAR(manifold.distance(x, y), t, 1e-11);
  EXPECT_NEAR(manifold.distance(y, x), t, 1e-11);
}

TEST_P(Geometry, BetweenUnrelatedPointsAnInverseIsRightOrAnError) {
  const Vector y = manifold.random_point(seed + 30);
  const auto expect_round_trip = [&](auto inverse, auto forward) {
    Vector w(size);
    const rmopt_status status = inverse(manifold, x.data(), y.data(), size, w.data());
    if (status != RMOPT_OK) {
      EXPECT_EQ(status, RMOPT_NUMERICAL_FAILURE) << rmopt_last_error();
    } else {
      EXPECT_LE(gap(manifold.apply(forward, x, w), y), 1e-10 * (1 + dot(w, w) + dot(y, y)));
    }
    return status == RMOPT_OK ? manifold.norm(x, w) : -1;
  };
  if (has(rmopt::kInverseRetraction)) expect_round_trip(rmopt_manifold_inverse_retract, rmopt_manifold_retract);
  if (!has(rmopt::kLog | rmopt::kExp)) return;
  const double length = expect_round_trip(rmopt_manifold_log, rmopt_manifold_exp);
  if (length < 0) return;
  EXPECT_NEAR(manifold.distance(x, y), length, 1e-10 * (1 + length));
  EXPECT_NEAR(manifold.distance(y, x), length, 1e-10 * (1 + length));
}

TEST_P(Geometry, DistanceKeepsItsDigitsForNearbyPoints) {
  if (!has(rmopt::kLog) || is_a_point()) return;
  const Vector y = retract(1e-9);
  EXPECT_NEAR(manifold.distance(x, y), 1e-9, 1e-14);
  EXPECT_NEAR(manifold.norm(x, manifold.apply(rmopt_manifold_log, x, y)), 1e-9, 1e-14);
}

// The gradient of dist²(·, y) is −2 log(·, y).
TEST_P(Geometry, SquaredDistanceHasNoGradientAtItsCentre) {
  if (!has(rmopt::kLog)) return;
  EXPECT_LE(manifold.norm(x, manifold.apply(rmopt_manifold_log, x, x)), 1e-14);
  EXPECT_LE(manifold.distance(x, x), 1e-14);
}

TEST_P(Geometry, InverseRetractionInvertsTheRetraction) {
  if (!has(rmopt::kInverseRetraction)) return;
  for (const double t : {0.0, 1e-9, 2 * reach()}) {
    const Vector back = manifold.apply(rmopt_manifold_inverse_retract, x, retract(t));
    EXPECT_LE(manifold.norm(x, mix(1, back, -t, v)), 1e-13 + 1e-11 * t) << t;
  }
}

TEST_P(Geometry, DifferentiatedRetractionMatchesDifferencesAndItsAdjoint) {
  if (!has(rmopt::kDifferentiatedRetraction)) return;
  const Vector step = scaled(2 * reach(), v);
  const double h = 1e-5 * reach();
  const auto moved = [&](double t) { return manifold.apply(rmopt_manifold_retract, x, mix(1, step, t, u)); };
  Vector derivative(size);
  Vector pulled_back(size);
  const Vector a = array(3);
  object.retraction_derivative(imported(x), step, u, derivative);
  object.retraction_derivative_adjoint(imported(x), step, a, pulled_back);
  EXPECT_LE(distance(derivative, mix(0.5 / h, moved(h), -0.5 / h, moved(-h))), 1e-7 * (1 + norm(u)));
  EXPECT_NEAR(dot(pulled_back, u), dot(a, derivative), 1e-12 * norm(a) * (1 + norm(u)));
  EXPECT_LE(distance(project(x, pulled_back), pulled_back), 1e-12 * norm(a));
}

TEST_P(Geometry, ASecondOrderRetractionHasNoAccelerationAlongTheManifold) {
  if (!has(rmopt::kSecondOrderRetraction | rmopt::kExp) || is_a_point()) return;
  const double t = 1e-2 * reach();
  EXPECT_LE(gap(retract(t / 4), exp(t / 4)), gap(retract(t), exp(t)) / 50 + 1e-13 * (1 + dot(x, x)));
}

TEST_P(Geometry, ConvertedGradientAndHessianShowTaylorSlopesTwoAndThree) {
  if (is_a_point()) return;
  const auto expect_slope = [&](auto check, const Problem& problem, double least) {
    int32_t passed = 0;
    double slope = 0;
    const char* verdict = nullptr;
    ok(check(problem, x.data(), size, seed, &passed, &slope, &verdict));
    EXPECT_TRUE(passed == 1 && slope > least) << verdict;
  };
  const Problem elsewhere = planted_problem(entry, manifold, manifold.random_point(seed + 40));
  expect_slope(rmopt_problem_check_gradient, elsewhere, 1.9);
  if (!has(rmopt::kHessian)) return;
  // With no curve of second order, the cost shows its Hessian only at a critical point.
  const bool has_curve = has(rmopt::kExp) || has(rmopt::kSecondOrderRetraction) || has(rmopt::kEuclideanMetric);
  expect_slope(rmopt_problem_check_hessian, has_curve ? elsewhere : planted_problem(entry, manifold, x), 2.8);
}

TEST_P(Geometry, OutputsMayOverlapInputsWhereTheContractSaysSo) {
  const rmopt::PointBuffer at = imported(x);
  const rmopt::PointBuffer to = imported(retract(reach()));
  const auto expect_same = [&](const Vector& input, const auto& operation) {
    Vector apart(size);
    Vector in_place = input;
    operation(input, apart);
    operation(in_place, in_place);
    EXPECT_LE(distance(apart, in_place), 1e-13 * norm(apart));
  };
  expect_same(array(4), [&](const Vector& in, Vector& out) { object.project(at, in, out); });
  expect_same(array(4), [&](const Vector& in, Vector& out) { object.gradient(at, in, out); });
  expect_same(u, [&](const Vector& in, Vector& out) { object.transport(at, to, in, out); });
}

TEST_P(Geometry, OperationsNeedNoMoreScratchThanTheyDeclare) {
  const double t = reach();
  const rmopt::PointBuffer at = imported(x);
  rmopt::PointBuffer y(object);
  Vector out(size);
  Vector numbers(object.coordinate_size());
  const Vector step = scaled(t, v);
  rmopt::Workspace workspace;
  workspace.reserve(object.scratch_size());
  const rmopt::Workspace::Use use(workspace);
  const int64_t before = allocation_count();
  bool moved =
      (!has(rmopt::kNearestPoint) || object.nearest(x, y.writable())) && object.retract(at, v, t, y.writable());
  object.transport(at, y, u, out);
  object.gradient(at, u, out);
  object.to_coordinates(at, u, numbers);
  object.gradient_coordinates(at, u, numbers);
  object.from_coordinates(at, numbers, out);
  if (has(rmopt::kHessian)) object.hessian(at, u, u, v, out);
  if (has(rmopt::kInverseRetraction)) object.inverse_retract(at, y, out);
  if (has(rmopt::kDifferentiatedRetraction)) object.retraction_derivative_adjoint(at, step, u, out);
  if (has(rmopt::kExp)) moved = moved && object.exp(at, v, t, y.writable());
  if (has(rmopt::kLog | rmopt::kExp)) object.log(at, y, out);
  EXPECT_EQ(allocation_count(), before);
  EXPECT_TRUE(moved);
}

TEST_P(Geometry, AnOperationThatItLacksIsUnsupported) {
  const auto expect_status = [&](const char* operation, rmopt_status status) {
    int32_t is_offered = 0;
    ok(rmopt_manifold_supports(manifold, operation, &is_offered));
    EXPECT_EQ(status, is_offered == 1 ? RMOPT_OK : RMOPT_UNSUPPORTED) << operation;
  };
  const Vector zero(size);
  Vector out(size);
  expect_status("nearest_point", rmopt_manifold_nearest_point(manifold, x.data(), size, out.data()));
  expect_status("exp", rmopt_manifold_exp(manifold, x.data(), zero.data(), size, out.data()));
  expect_status("log", rmopt_manifold_log(manifold, x.data(), x.data(), size, out.data()));
  expect_status("distance", rmopt_manifold_distance(manifold, x.data(), x.data(), size, out.data()));
  expect_status("inverse_retract", rmopt_manifold_inverse_retract(manifold, x.data(), x.data(), size, out.data()));
}

TEST_P(Geometry, PassesTheCheckThatUsersHave) {
  for (int k = 0; k < 5; ++k) {
    int32_t passed = 0;
    const char* verdict = nullptr;
    ok(rmopt_manifold_check(manifold, k == 0 ? x.data() : nullptr, size, 10 * seed + k, &passed, &verdict));
    EXPECT_EQ(passed, 1) << verdict;
  }
}

INSTANTIATE_TEST_SUITE_P(Every, Geometry, testing::Combine(testing::ValuesIn(manifold_cases()), testing::Values(1, 2)),
                         [](const auto& test) {
                           return std::get<0>(test.param).name + "_" + std::to_string(std::get<1>(test.param));
                         });

}  // namespace
}  // namespace fixtures
