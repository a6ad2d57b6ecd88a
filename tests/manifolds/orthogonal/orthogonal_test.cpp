// Hard cases of the manifolds of unit vectors, frames and rotations, and of products.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "fixtures/manifold_catalogue.hpp"
#include "fixtures/matrices.hpp"

namespace fixtures {
namespace {

using std::numbers::pi;
using std::numbers::sqrt2;

constexpr const char* kFrameRetractions[] = {"qr", "polar", "cayley", "exp"};

Manifold with(const Manifold& manifold, const char* retraction) {
  return Manifold(rmopt_manifold_with_retraction, manifold, retraction);
}

// The turn by angles[k] in the plane of the axes 2k and 2k + 1.
Matrix turn(int n, const Vector& angles) {
  Matrix r = identity(n);
  for (int k = 0; k < size_of(angles); ++k) {
    r(2 * k, 2 * k) = r(2 * k + 1, 2 * k + 1) = std::cos(angles[k]);
    r(2 * k + 1, 2 * k) = angles[k] == pi ? 0 : std::sin(angles[k]);
    r(2 * k, 2 * k + 1) = -r(2 * k + 1, 2 * k);
  }
  return r;
}

void expect_geodesic(const Manifold& manifold, const Vector& x, const Vector& y, double length) {
  const Vector v = manifold.apply(rmopt_manifold_log, x, y);
  EXPECT_NEAR(manifold.distance(x, y), length, 1e-13);
  EXPECT_NEAR(norm(v), length, 1e-13);
  EXPECT_LE(distance(manifold.apply(rmopt_manifold_project, x, v), v), 1e-13);
  EXPECT_LE(distance(manifold.apply(rmopt_manifold_exp, x, v), y), 1e-13);
}

std::string no_answer(decltype(rmopt_manifold_log) operation, const Manifold& manifold, const Vector& x,
                      const Vector& y, const std::string& words) {
  Vector v(x.size());
  return refusal(operation(manifold, x.data(), y.data(), size_of(x), v.data()), RMOPT_NUMERICAL_FAILURE, words);
}

TEST(Sphere, OppositePointsAreJoinedByAHalfCircle) {
  const auto expect_opposite = [](const Manifold& manifold, double length) {
    for (int seed = 0; seed < 3; ++seed) {
      const Vector x = manifold.random_point(seed);
      expect_geodesic(manifold, x, scaled(-1, x), length);
    }
  };
  expect_opposite(Manifold(rmopt_manifold_sphere, 2), pi);
  expect_opposite(Manifold(rmopt_manifold_sphere, 5), pi);
  expect_opposite(Manifold(rmopt_manifold_complex_sphere, 3), pi);
  expect_opposite(Manifold(rmopt_manifold_oblique, 3, 4), 2 * pi);
  expect_opposite(Manifold(rmopt_manifold_unit_phases, 9), 3 * pi);
  expect_opposite(Manifold(rmopt_manifold_complex_stiefel, 4, 4), 2 * pi);
  expect_geodesic(Manifold(rmopt_manifold_sphere, 3), {1, 0, 0}, {-1, 0, 0}, pi);
}

TEST(Grassmann, SubspacesAtRightAnglesHaveALogarithmButNoInverseRetraction) {
  const Manifold grassmann(rmopt_manifold_grassmann, 4, 2);
  const Vector x{1, 0, 0, 0, 0, 1, 0, 0};
  const Vector y{0, 0, 1, 0, 0, 0, 0, 1};
  EXPECT_NEAR(grassmann.distance(x, y), pi / sqrt2, 1e-14);
  const Vector end = grassmann.apply(rmopt_manifold_exp, x, grassmann.apply(rmopt_manifold_log, x, y));
  EXPECT_LE(grassmann.distance(end, y), 1e-14);
  EXPECT_EQ(no_answer(rmopt_manifold_inverse_retract, grassmann, x, y, "right angle"), "");
}

TEST(Rotations, AHalfTurnHasARealSkewLogarithm) {
  const Manifold rotations(rmopt_manifold_rotations, 4);
  const Matrix v(4, 4, rotations.apply(rmopt_manifold_log, identity(4).values, turn(4, {pi}).values));
  EXPECT_EQ(norm((v + transposed(v)).values), 0);
  EXPECT_NEAR(norm(v.values), pi * sqrt2, 1e-14);
}

TEST(Rotations, LogarithmIsRightAtEveryAngleAndAboutAnyAxis) {
  for (const int n : {2, 3, 4, 5, 8}) {
    const Manifold rotations(rmopt_manifold_rotations, n);
    for (const double angle : {1e-12, 1.0, 2.1, -3.0, pi - 1e-6, pi - 1e-12, pi}) {
      for (int seed = 0; seed < 6; ++seed) {
        SCOPED_TRACE(testing::Message() << n << " " << angle << " " << seed);
        const Matrix x = seed == 0 ? identity(n) : Matrix(n, n, rotations.random_point(seed));
        const Matrix q = seed == 0 ? identity(n) : Matrix(n, n, rotations.random_point(seed + 10));
        const Vector angles(seed % 2 == 0 ? 1 : n / 2, angle);
        expect_geodesic(rotations, x.values, (x * q * turn(n, angles) * transposed(q)).values, sqrt2 * norm(angles));
      }
    }
  }
}

TEST(Rotations, ClosedFormsAgreeWithTheGeneralOnes) {
  for (const int n : {2, 3}) {
    for (const char* name : kFrameRetractions) {
      const Manifold fast = with(Manifold(rmopt_manifold_rotations, n), name);
      const Manifold general = with(Manifold(rmopt_manifold_stiefel, n, n), name);
      const Vector x = fast.random_point(1);
      for (const double t : {1e-10, 0.3, 30.0}) {
        const Vector v = scaled(t, general.random_tangent(x, 2));
        EXPECT_LE(distance(fast.apply(rmopt_manifold_retract, x, v), general.apply(rmopt_manifold_retract, x, v)),
                  1e-13)
            << name << " " << n << " " << t;
      }
    }
  }
}

TEST(Rotations, RandomPointsAreUniform) {
  // Under the Haar measure the trace has mean 0 and variance 1, for n ≥ 3.
  for (const int n : {3, 4}) {
    const int count = 2000;
    const Vector all = Manifold(rmopt_manifold_power, Manifold(rmopt_manifold_rotations, n), count).random_point(1);
    Vector traces(count);
    for (int k = 0; k < count * n; ++k) traces[k / n] += all[k * n + k % n];
    EXPECT_NEAR(dot(traces, Vector(count, 1)) / count, 0, 0.1);
    EXPECT_NEAR(dot(traces, traces) / count, 1, 0.15);
  }
}

TEST(Rotations, AReflectionIsRefused) {
  for (const int n : {1, 2, 3, 4}) {
    Matrix reflection = identity(n);
    reflection(0, 0) = -1;
    const Vector& x = reflection.values;
    double d = 0;
    EXPECT_EQ(
        refusal(rmopt_manifold_distance(Manifold(rmopt_manifold_rotations, n), x.data(), x.data(), size_of(x), &d),
                RMOPT_NOT_ON_MANIFOLD, "det X"),
        "");
  }
}

TEST(Stiefel, RetractingZeroChangesNoSign) {
  const Vector x{0.6, 0.8, 0, -0.8, 0.6, 0};
  const Matrix b = identity(3);
  const auto expect_fixed = [](const Manifold& manifold, const Vector& at) {
    EXPECT_LE(distance(manifold.apply(rmopt_manifold_retract, at, Vector(at.size())), at), 1e-15);
  };
  for (const double sign : {1, -1}) {
    for (const char* name : kFrameRetractions) {
      expect_fixed(with(Manifold(rmopt_manifold_stiefel, 3, 2), name), scaled(sign, x));
      expect_fixed(with(Manifold(rmopt_manifold_generalised_stiefel, b.values.data(), 3, 2), name), scaled(sign, x));
      expect_fixed(with(Manifold(rmopt_manifold_rotations, 2), name), scaled(sign, {0.6, 0.8, -0.8, 0.6}));
      expect_fixed(with(Manifold(rmopt_manifold_complex_stiefel, 3, 1), name), scaled(sign / sqrt2, x));
    }
    for (const char* name : {"qr", "polar", "exp"})
      expect_fixed(with(Manifold(rmopt_manifold_grassmann, 3, 2), name), scaled(sign, x));
  }
}

TEST(Stiefel, AStepTooLongForCholeskyIsStillOrthonormal) {
  // A step of rank one makes the columns all but parallel.
  for (const auto create : {rmopt_manifold_stiefel, rmopt_manifold_grassmann}) {
    for (const char* name : {"qr", "polar"}) {
      const Manifold manifold = with(Manifold(create, 30, 4), name);
      const Vector x = manifold.random_point(1);
      const Matrix v = gaussian(30, 1, 2) * gaussian(1, 4, 3);
      for (const double t : {1e3, 1e6, 1e8, 1e12, 1e16, 1e100}) {
        const Vector y = manifold.apply(rmopt_manifold_retract, x, scaled(t, v.values));
        EXPECT_LE(orthonormality_error(Matrix(30, 4, y)), 1e-13) << name << " " << t;
      }
    }
  }
}

TEST(Stiefel, LogarithmAgreesWithTheSphereAndWithTurnsOfSingleColumns) {
  const Manifold sphere(rmopt_manifold_sphere, 5);
  const Vector x = sphere.random_point(1);
  for (const double angle : {0.1, 2.0, 3.1}) {
    const Vector y = sphere.apply(rmopt_manifold_exp, x, scaled(angle, sphere.random_tangent(x, 2)));
    EXPECT_NEAR(Manifold(rmopt_manifold_stiefel, 5, 1).distance(x, y), angle, 1e-11);
  }
  const Vector turned{std::cos(2.5), 0, std::sin(2.5), 0, 0, std::cos(3.0), 0, std::sin(3.0)};
  EXPECT_NEAR(Manifold(rmopt_manifold_stiefel, 4, 2).distance({1, 0, 0, 0, 0, 1, 0, 0}, turned), std::hypot(2.5, 3),
              1e-11);
}

// Below π in the spectral norm a geodesic is the only shortest one, so the logarithm must be its velocity.
TEST(Stiefel, LogarithmRecoversLongGeodesics) {
  for (const auto& [n, p] : {std::pair{3, 2}, {5, 4}, {7, 3}, {30, 6}}) {
    const Manifold stiefel(rmopt_manifold_stiefel, n, p);
    for (int seed = 0; seed < 20; ++seed) {
      const Vector x = stiefel.random_point(seed);
      const Matrix unit(n, p, stiefel.random_tangent(x, seed));
      const double spectral_norm = (seed % 2 == 0 ? 0.6 : 0.9) * pi;
      const Vector v = scaled(spectral_norm / std::sqrt(eigen(transposed(unit) * unit).values[0]), unit.values);
      const Vector y = stiefel.apply(rmopt_manifold_exp, x, v);
      Vector back(v.size());
      EXPECT_EQ(rmopt_manifold_log(stiefel, x.data(), y.data(), size_of(x), back.data()), RMOPT_OK) << n << " " << seed;
      EXPECT_LE(distance(back, v), 1e-10) << n << " " << seed;
    }
  }
}

// No path is shorter than the turns of its columns, each on its own sphere.
TEST(Stiefel, AReversedColumnTurnsThroughAFreeDirection) {
  const auto expect_distance = [](const Manifold& stiefel, const Vector& x, const Vector& y, double length) {
    EXPECT_NEAR(stiefel.distance(x, y), length, 1e-10);
    EXPECT_LE(distance(stiefel.apply(rmopt_manifold_exp, x, stiefel.apply(rmopt_manifold_log, x, y)), y), 1e-12);
  };
  expect_distance(Manifold(rmopt_manifold_stiefel, 3, 2), {1, 0, 0, 0, 1, 0}, {1, 0, 0, 0, -1, 0}, pi);
  for (const auto& [n, p] : {std::pair{2, 1}, {5, 1}, {4, 2}, {9, 3}}) {
    for (const auto make : {rmopt_manifold_stiefel, rmopt_manifold_complex_stiefel}) {
      const Manifold stiefel(make, n, p);
      const Vector x = stiefel.random_point(n);
      expect_distance(stiefel, x, scaled(-1, x), pi * std::sqrt(p));
    }
  }
}

TEST(Stiefel, AGeodesicJoinsUnrelatedPoints) {
  for (const auto& [n, p] : {std::pair{3, 2}, {5, 4}, {6, 4}, {8, 7}}) {
    const Manifold stiefel(rmopt_manifold_stiefel, n, p);
    for (int seed = 0; seed < 10; ++seed) {
      const Vector x = stiefel.random_point(seed);
      const Vector y = stiefel.random_point(seed + 100);
      const Vector v = stiefel.apply(rmopt_manifold_log, x, y);
      EXPECT_LE(distance(stiefel.apply(rmopt_manifold_exp, x, v), y), 1e-11) << n << " " << seed;
      EXPECT_NEAR(stiefel.distance(y, x), norm(v), 1e-10) << n << " " << seed;
    }
  }
}

TEST(Stiefel, WhereThereIsNoAnswerTheErrorSaysWhy) {
  const Manifold tall(rmopt_manifold_stiefel, 3, 2);
  const Vector x{1, 0, 0, 0, 1, 0};
  for (const char* name : {"qr", "polar", "cayley"}) {
    EXPECT_EQ(no_answer(rmopt_manifold_inverse_retract, with(tall, name), x, scaled(-1, x), "does not reach"), "");
  }
  EXPECT_EQ(
      no_answer(rmopt_manifold_log, Manifold(rmopt_manifold_stiefel, 2, 2), {1, 0, 0, 1}, {0, 1, 1, 0}, "determinants"),
      "");
  EXPECT_EQ(no_answer(rmopt_manifold_log, Manifold(rmopt_manifold_sphere, 1), {1}, {-1}, "no path"), "");
  EXPECT_EQ(no_answer(rmopt_manifold_distance, Manifold(rmopt_manifold_sphere, 1), {1}, {-1}, "no path"), "");
  EXPECT_EQ(no_answer(rmopt_manifold_inverse_retract, Manifold(rmopt_manifold_sphere, 2), {1, 0}, {0, 1}, "hemisphere"),
            "");
  Vector out(4);
  const Vector zero_column{1, 2, 0, 0};
  EXPECT_EQ(
      refusal(rmopt_manifold_nearest_point(Manifold(rmopt_manifold_oblique, 2, 2), zero_column.data(), 4, out.data()),
              RMOPT_NUMERICAL_FAILURE, "no answer"),
      "");
}

TEST(Constructors, RefuseBadSizesWithTheirValues) {
  rmopt_manifold* out = nullptr;
  const auto expect_refused = [&](rmopt_status status, const char* words) {
    EXPECT_EQ(refusal(status, RMOPT_INVALID_ARGUMENT, words), "");
    EXPECT_EQ(out, nullptr);
  };
  for (const auto create : {rmopt_manifold_stiefel, rmopt_manifold_grassmann, rmopt_manifold_complex_stiefel,
                            rmopt_manifold_complex_grassmann}) {
    expect_refused(create(3, 5, &out), "n = 3 and p = 5");
  }
  for (const auto create :
       {rmopt_manifold_euclidean, rmopt_manifold_stiefel, rmopt_manifold_grassmann, rmopt_manifold_oblique,
        rmopt_manifold_complex_euclidean, rmopt_manifold_complex_stiefel, rmopt_manifold_complex_grassmann}) {
    expect_refused(create(7, 0, &out), "0");
    expect_refused(create(-4, 1, &out), "-4");
    expect_refused(create(70000, 60000, &out), "70000");
    expect_refused(create(INT64_MAX, INT64_MAX, &out), "9223372036854775807");
  }
  for (const auto create : {rmopt_manifold_sphere, rmopt_manifold_rotations, rmopt_manifold_rigid_motions,
                            rmopt_manifold_complex_sphere, rmopt_manifold_unit_phases}) {
    expect_refused(create(0, &out), "0");
    expect_refused(create(-4, &out), "-4");
    expect_refused(create(INT64_MAX, &out), "9223372036854775807");
  }
  expect_refused(rmopt_manifold_rotations(50000, &out), "50000");
  expect_refused(rmopt_manifold_unit_phases(2000000000, &out), "2000000000");

  const auto generalised = [&](const Vector& b, int p) {
    return rmopt_manifold_generalised_stiefel(b.data(), 2, p, &out);
  };
  expect_refused(generalised({2, 1, 1, 2}, 3), "p = 3");
  expect_refused(generalised({2, 1, 0, 2}, 1), "not symmetric");
  expect_refused(generalised({1, 2, 2, 1}, 1), "not positive definite");
  expect_refused(generalised({0.1, 0.3, 0.3, 0.9}, 1), "not positive definite");
  expect_refused(generalised({1, 0, 0, NAN}, 1), "b[3]");
  expect_refused(generalised({}, 1), "b is NULL");

  const Manifold sphere(rmopt_manifold_sphere, 3);
  rmopt_manifold* const factors[] = {sphere, nullptr};
  expect_refused(rmopt_manifold_product(factors, 2, &out), "factors[1] is NULL");
  expect_refused(rmopt_manifold_product(factors, 0, &out), "count is 0");
  expect_refused(rmopt_manifold_power(sphere, -1, &out), "-1");
  expect_refused(rmopt_manifold_power(sphere, 1000000000, &out), "3e+09");
}

TEST(Product, NestsToItsStatedDepthAndNoFurther) {
  Manifold nested(rmopt_manifold_rigid_motions, 2);
  for (int depth = 0; depth < 32; ++depth)
    nested = depth % 2 == 0 ? product_of({nested}) : Manifold(rmopt_manifold_power, nested, 1);
  EXPECT_LE(nested.infeasibility(nested.random_point(1)), 1e-15);
  rmopt_manifold* out = nullptr;
  EXPECT_EQ(refusal(rmopt_manifold_power(nested, 1, &out), RMOPT_INVALID_ARGUMENT, "the limit is 32"), "");
}

TEST(Product, TellsWhereEachFactorLiesAndObliqueAndRigidMotionsAreOneBlock) {
  const Manifold oblique(rmopt_manifold_oblique, 3, 4);
  const Manifold motions(rmopt_manifold_rigid_motions, 2);
  const auto range = [](const Manifold& manifold, int64_t block) {
    std::pair<int64_t, int64_t> found{-1, -1};
    return rmopt_manifold_block_range(manifold, block, &found.first, &found.second) == RMOPT_OK
               ? std::to_string(found.first) + "+" + std::to_string(found.second)
               : "none";
  };
  const Manifold product = product_of({oblique, Manifold(rmopt_manifold_complex_sphere, 2), motions});
  EXPECT_EQ(range(product, 1), "12+4");
  EXPECT_EQ(range(product, 2), "16+6");
  EXPECT_EQ(range(product, 3), "none");
  EXPECT_EQ(range(Manifold(rmopt_manifold_power, motions, 100000000), 99999999), "599999994+6");
  EXPECT_EQ(range(with(oblique, "exp"), 0), "0+12");
  EXPECT_EQ(range(with(motions, "exp"), 0), "0+6");
  EXPECT_EQ(range(oblique, 1), "none");
}

TEST(Product, GivesTheSameBitsOnAnyNumberOfThreads) {
  const Matrix b = identity(2);
  const Manifold curved(rmopt_manifold_generalised_stiefel, b.values.data(), 2, 1);
  for (const Manifold& manifold :
       {Manifold(rmopt_manifold_power, Manifold(rmopt_manifold_rotations, 3), 4000),
        Manifold(rmopt_manifold_oblique, 3, 15000), Manifold(rmopt_manifold_power, curved, 5500)}) {
    const Problem problem = planted_problem({}, manifold, manifold.random_point(7));
    const auto solve = [&](int threads) {
      const Solver solver(problem, "lbfgs");
      EXPECT_EQ(solver.set("threads", threads).set("max_iterations", 2).run(), RMOPT_MAX_ITERATIONS);
      return solver.point();
    };
    EXPECT_TRUE(solve(1) == solve(3));
  }
}

}  // namespace
}  // namespace fixtures
