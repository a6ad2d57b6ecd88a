// Operations on ill-conditioned matrices, against the textbook formulas in extended precision.
#include <gtest/gtest.h>

#include <cmath>
#include <limits>

#include "fixtures/matrices.hpp"

namespace fixtures {
namespace {

using Real = long double;
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();

struct Wide {
  explicit Wide(int order) : n(order), values(static_cast<std::size_t>(n) * n) {}
  Wide(int order, const Vector& entries) : n(order), values(entries.begin(), entries.end()) {}
  Real& operator()(int i, int j) { return values[i + j * n]; }
  Real operator()(int i, int j) const { return values[i + j * n]; }
  Vector rounded() const { return {values.begin(), values.end()}; }

  int n;
  std::vector<Real> values;
};

Wide transposed(const Wide& a) {
  Wide result(a.n);
  for (int i = 0; i < a.n * a.n; ++i) result.values[i] = a(i / a.n, i % a.n);
  return result;
}

Wide operator*(const Wide& a, const Wide& b) {
  Wide result(a.n);
  for (int i = 0; i < a.n * a.n; ++i) {
    for (int k = 0; k < a.n; ++k) result.values[i] += a(i % a.n, k) * b(k, i / a.n);
  }
  return result;
}

Wide mix(Real s, Wide a, Real t, const Wide& b) {
  for (int i = 0; i < a.n * a.n; ++i) a.values[i] = s * a.values[i] + t * b.values[i];
  return a;
}

Real dot(const Wide& a, const Wide& b) {
  Real sum = 0;
  for (int i = 0; i < a.n * a.n; ++i) sum += a.values[i] * b.values[i];
  return sum;
}

Real norm(const Wide& a) { return std::sqrt(dot(a, a)); }

// The left singular vectors and the singular values, by Jacobi rotations of the columns.
struct Svd {
  explicit Svd(Wide a) : vectors(std::move(a)) {
    const int n = vectors.n;
    for (bool rotated = true; std::exchange(rotated, false);) {
      for (int p = 0; p < n; ++p) {
        for (int q = p + 1; q < n; ++q) rotated = rotate(p, q) || rotated;
      }
    }
    for (int j = 0; j < n; ++j) {
      values.push_back(std::sqrt(product(j, j)));
      for (int i = 0; i < n; ++i) vectors(i, j) /= values[j];
    }
  }

  Real product(int p, int q) const {
    Real sum = 0;
    for (int i = 0; i < vectors.n; ++i) sum += vectors(i, p) * vectors(i, q);
    return sum;
  }

  bool rotate(int p, int q) {
    const Real first = product(p, p);
    const Real second = product(q, q);
    const Real overlap = product(p, q);
    if (std::abs(overlap) <= 8 * std::numeric_limits<Real>::epsilon() * std::sqrt(first * second)) return false;
    const Real angle = std::atan(2 * overlap / (first - second)) / 2;
    const Real c = std::cos(angle);
    const Real s = std::sin(angle);
    for (int i = 0; i < vectors.n; ++i) {
      const Real old = std::exchange(vectors(i, p), c * vectors(i, p) + s * vectors(i, q));
      vectors(i, q) = c * vectors(i, q) - s * old;
    }
    return true;
  }

  // f((a aᵀ)^½), which is f(a) for a positive definite a.
  Wide map(Real (*f)(Real)) const {
    Wide scaled = vectors;
    for (int i = 0; i < scaled.n * scaled.n; ++i) scaled.values[i] *= f(values[i / scaled.n]);
    return scaled * transposed(vectors);
  }

  Wide vectors;
  std::vector<Real> values;
};

Real root_of(Real value) { return std::sqrt(value); }

// For a norm of about 1, by its series.
Wide exponential(const Wide& a) {
  Wide term(a.n, identity(a.n).values);
  Wide sum = term;
  for (int k = 1; k < 30; ++k) {
    term = mix(Real{1} / k, term * a, 0, a);
    sum = mix(1, sum, 1, term);
  }
  return sum;
}

Vector symmetric(const Matrix& a) { return (0.5 * (a + transposed(a))).values; }

// Random eigenvectors, and eigenvalues spread evenly in their logarithms.
Vector conditioned(int n, double condition, int seed) {
  const Matrix vectors = eigen({n, n, symmetric(gaussian(n, n, seed))}).vectors;
  Matrix values(n, n);
  for (int i = 0; i < n; ++i) values(i, i) = std::pow(condition, i / (n - 1.0) - 0.3);
  return symmetric(vectors * values * transposed(vectors));
}

// The parameters are the order and the power of ten of the condition number, of both x and y.
class SpdAccuracy : public testing::TestWithParam<std::tuple<int, int>> {
 protected:
  void SetUp() override {
    if (std::numeric_limits<Real>::epsilon() > kEpsilon / 1000) GTEST_SKIP() << "long double is too short here";
  }

  void expect_accurate(const char* operation, Real error) const {
    const auto multiple = static_cast<double>(error / (condition * kEpsilon));
    RecordProperty(operation, std::to_string(multiple));
    EXPECT_LE(multiple, 100) << operation;
  }

  void expect_close(const char* operation, const Vector& computed, const Wide& exact) const {
    expect_accurate(operation, norm(mix(1, wide(computed), -1, exact)) / norm(exact));
  }

  double inner(const Manifold& manifold, const Vector& at, const Vector& a, const Vector& b) const {
    double product = 0;
    ok(rmopt_manifold_inner(manifold, at.data(), a.data(), b.data(), size_of(at), &product));
    return product;
  }

  Wide wide(const Vector& a) const { return {n, a}; }
  Wide whiten(const Vector& a) const { return inverse_root * wide(a) * inverse_root; }
  // Of a norm near 1 in the affine-invariant metric.
  Vector tangent(int seed) const {
    return symmetric({n, n, (root * wide(scaled(1.0 / n, gaussian(n, n, seed).values)) * root).rounded()});
  }

  const int n = std::get<0>(GetParam());
  const double condition = std::pow(10.0, std::get<1>(GetParam()));
  const Vector x = conditioned(n, condition, 1);
  const Vector y = conditioned(n, condition, 2);
  const Svd spectrum{wide(x)};
  const Wide root = spectrum.map(root_of);
  const Wide inverse_root = spectrum.map([](Real value) { return 1 / std::sqrt(value); });
  const Vector u = tangent(3);
  const Vector v = tangent(4);
};

TEST_P(SpdAccuracy, AffineInvariantOperationsLoseOnlyTheConditionNumber) {
  const Manifold spd(rmopt_manifold_spd, n);
  const Wide step = whiten(v);
  expect_accurate("inner", std::abs(inner(spd, x, u, v) - dot(whiten(u), step)) / (norm(whiten(u)) * norm(step)));
  expect_close("exp", spd.apply(rmopt_manifold_exp, x, v), root * exponential(step) * root);
  expect_close("retract", spd.apply(rmopt_manifold_retract, x, v),
               mix(1, wide(x), 1, root * mix(1, step, 0.5, step * step) * root));

  const Vector g = symmetric(gaussian(n, n, 5));
  const Vector h = symmetric(gaussian(n, n, 6));
  Vector out(x.size());
  expect_close("gradient", spd.apply(rmopt_manifold_gradient, x, g), wide(x) * wide(g) * wide(x));
  ok(rmopt_manifold_hessian(spd, x.data(), g.data(), h.data(), v.data(), size_of(x), out.data()));
  const Wide bend = wide(v) * wide(g) * wide(x);
  expect_close("hessian", out, mix(1, wide(x) * wide(h) * wide(x), 0.5, mix(1, bend, 1, transposed(bend))));

  ok(rmopt_manifold_transport(spd, x.data(), y.data(), v.data(), size_of(x), out.data()));
  expect_accurate("transport", std::abs(spd.norm(y, out) / norm(step) - 1));
}

// Between x and y the condition number of X⁻¹Y is nearly the square of theirs.
TEST_P(SpdAccuracy, LogarithmAndDistanceLoseOnlyTheConditionNumber) {
  const Manifold spd(rmopt_manifold_spd, n);
  for (const Vector& target :
       {y, spd.apply(rmopt_manifold_exp, x, v), spd.apply(rmopt_manifold_exp, x, scaled(0.2, v))}) {
    const Wide log =
        Svd(inverse_root * Svd(wide(target)).map(root_of)).map([](Real value) { return 2 * std::log(value); });
    const Vector computed = spd.apply(rmopt_manifold_log, x, target);
    expect_close("log", computed, root * log * root);
    expect_accurate("log_in_the_metric", norm(mix(1, whiten(computed), -1, log)) / norm(log));
    expect_accurate("distance", std::abs(spd.distance(x, target) / norm(log) - 1));
  }
}

TEST_P(SpdAccuracy, BuresWassersteinOperationsLoseOnlyTheConditionNumber) {
  const Manifold bures(rmopt_manifold_spd_bures_wasserstein, n);
  const Wide one = wide(identity(n).values);
  const Wide middle = Svd(root * Svd(wide(y)).map(root_of)).map([](Real value) { return value; });
  const Real distance = std::sqrt(dot(one, mix(1, mix(1, wide(x), 1, wide(y)), -2, middle)));
  const Wide product_root = root * middle * inverse_root;
  const Wide log = mix(1, mix(1, product_root, 1, transposed(product_root)), -2, wide(x));
  expect_accurate("distance", std::abs(bures.distance(x, y) / distance - 1));
  expect_close("log", bures.apply(rmopt_manifold_log, x, y), log);

  const Wide map = wide(scaled(0.3 / n, symmetric(gaussian(n, n, 7))));
  const Vector step = mix(1, map * wide(x), 1, wide(x) * map).rounded();
  expect_accurate("inner", std::abs(inner(bures, x, step, step) / (dot(map, wide(step)) / 2) - 1));
  expect_close("exp", bures.apply(rmopt_manifold_exp, x, step), mix(1, one, 1, map) * wide(x) * mix(1, one, 1, map));
}

INSTANTIATE_TEST_SUITE_P(Small, SpdAccuracy, testing::Combine(testing::Values(2, 5, 20), testing::Values(1, 4, 7, 10)));
// Large enough for LAPACK to take over.
INSTANTIATE_TEST_SUITE_P(Large, SpdAccuracy, testing::Values(std::tuple{60, 10}));

}  // namespace
}  // namespace fixtures
