// The tuned kernels against plain loops, at sizes on both sides of every tile edge. CTest runs this once for each set.
#include <gtest/gtest.h>

#include <cstdlib>

#include "fixtures/matrices.hpp"
#include "linalg/factorisations/orthonormal.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/pairs.hpp"
#include "linalg/tall.hpp"
#include "linalg/triangular_products.hpp"
#include "linalg/vector.hpp"

namespace {

using namespace fixtures;

rmopt::MatrixView<double> view(Matrix& a) { return rmopt::as_matrix(a.values, a.rows, a.cols); }

testing::AssertionResult agree(const Matrix& found, const Matrix& wanted) {
  const double error = distance(found.values, wanted.values) / (1 + norm(wanted.values));
  return error < 5e-14 ? testing::AssertionSuccess() : testing::AssertionFailure() << "relative error " << error;
}

Matrix upper_part(Matrix a) {
  for (int64_t j = 0; j < a.cols; ++j) {
    for (int64_t i = j + 1; i < a.rows; ++i) a(i, j) = 0;
  }
  return a;
}

void for_many_shapes(const std::function<void(int64_t n, int64_t p)>& body) {
  for (const int64_t n : {1, 2, 3, 7, 8, 9, 31, 32, 45, 130, 641, 1031}) {
    for (const int64_t p : {1, 2, 3, 4, 5, 6, 7, 11, 20, 67}) {
      SCOPED_TRACE(testing::Message() << n << " x " << p);
      body(n, p);
    }
  }
  body(30011, 7);
}

TEST(Kernels, TheEnvironmentCanForceALesserSet) {
  std::string expected = "baseline";
#ifdef __x86_64__
  const char* variable = std::getenv("RMOPT_KERNELS");
  const std::string forced = variable != nullptr ? variable : "avx512";
  if (forced != "baseline" && __builtin_cpu_supports("avx2")) expected = "avx2";
  if (forced == "avx512" && __builtin_cpu_supports("avx512f")) expected = "avx512";
#endif
  EXPECT_EQ(rmopt_kernel_set(), expected);
}

TEST(Kernels, TriangularProductsMatchPlainLoops) {
  for (const int64_t n : {1, 2, 3, 4, 5, 9, 10, 11, 13, 33, 50, 128, 129, 250}) {
    Matrix r = upper_part(gaussian(n, n, 1));
    Matrix a = gaussian(n, n, 2);
    Matrix symmetric = a + transposed(a);
    Matrix out(n, n);
    rmopt::multiply_by_triangle<double>(view(a), view(r), view(out));
    EXPECT_TRUE(agree(out, a * r)) << n;
    rmopt::outer_gram<double>(view(a), view(out));
    EXPECT_TRUE(agree(out, a * transposed(a))) << n;
    rmopt::triangular_congruence<double>(view(r), view(symmetric), view(out));
    EXPECT_TRUE(agree(out, transposed(r) * symmetric * r)) << n;
    const Matrix wanted = r * symmetric * transposed(r);
    rmopt::triangular_congruence<double>(rmopt::adjoint(view(r)), view(symmetric), view(symmetric));
    EXPECT_TRUE(agree(symmetric, wanted)) << n;
    EXPECT_EQ(symmetric.values, transposed(symmetric).values) << n;
  }
}

TEST(Kernels, CrossProductsMatchPlainLoops) {
  for_many_shapes([](int64_t n, int64_t p) {
    Matrix a = gaussian(n, p, 1);
    Matrix b = gaussian(n, p + 1, 2);
    const Matrix wanted = transposed(a) * b;
    Matrix direct(p, p + 1);
    Matrix dispatched(p, p + 1);
    rmopt::kernels().cross(view(a), view(b), false, view(direct));
    rmopt::cross<double>(view(a), view(b), view(dispatched));
    EXPECT_TRUE(agree(direct, wanted));
    EXPECT_TRUE(agree(dispatched, wanted));
  });
}

TEST(Kernels, AStepAndItsGramMatrixMatchPlainLoops) {
  for_many_shapes([](int64_t n, int64_t p) {
    Matrix x = gaussian(n, p, 1);
    Matrix v = gaussian(n, p, 2);
    const Matrix y = x + 0.3 * v;
    Matrix fused(p, p);
    Matrix alone(p, p);
    rmopt::step_and_gram<double>(view(x), 0.3, view(v), view(v), view(fused));
    rmopt::gram<double>(view(v), view(alone));
    EXPECT_TRUE(agree(v, y));
    EXPECT_TRUE(agree(fused, transposed(y) * y));
    EXPECT_TRUE(agree(alone, transposed(y) * y));
  });
}

TEST(Kernels, ProductsWithASmallMatrixMatchPlainLoops) {
  for_many_shapes([](int64_t n, int64_t p) {
    Matrix a = gaussian(n, p, 1);
    Matrix m = gaussian(p, p + 2, 2);
    Matrix c = gaussian(n, p + 2, 3);
    const Matrix wanted = c + a * m;
    Matrix direct(n, p + 2);
    rmopt::kernels().multiply_add(view(a), view(m), view(c), false, view(direct));
    rmopt::add_product<double>(view(c), view(a), view(m), view(c));
    EXPECT_TRUE(agree(direct, wanted));
    EXPECT_TRUE(agree(c, wanted));

    Matrix r = upper_part(gaussian(p, p, 4));
    const Matrix times_upper = a * r;
    Matrix copy = a;
    rmopt::kernels().multiply_add(view(copy), view(r), {}, true, view(copy));
    rmopt::multiply_by_upper<double>(view(a), view(r));
    EXPECT_TRUE(agree(copy, times_upper));
    EXPECT_TRUE(agree(a, times_upper));
  });
}

TEST(Kernels, QuasiNewtonPassesMatchPlainLoops) {
  for (const int64_t n : {1, 3, 8, 17, 100, 4099, 50001}) {
    SCOPED_TRACE(n);
    constexpr int64_t kSlots = 3;
    rmopt::Pairs pairs(n, kSlots);
    Matrix columns(n, 0);
    const Matrix x = gaussian(n, 1, 1);
    const Matrix g = gaussian(n, 1, 2);
    for (int64_t slot = 0; slot < kSlots; ++slot) {
      const Matrix s = gaussian(n, 1, 10 + slot);
      const Matrix y = gaussian(n, 1, 20 + slot);
      const Matrix new_x = x + s;
      const Matrix new_g = g + y;
      const Matrix& h = slot == 0 ? g : x;
      const Matrix new_h = h + 2 * y;
      for (const Matrix& column : {s, slot == 0 ? y : 2 * y}) {
        columns.values.insert(columns.values.end(), column.values.begin(), column.values.end());
        ++columns.cols;
      }
      Matrix products(2, columns.cols);
      const double square = pairs.replace(slot, {x.values, new_x.values}, {g.values, new_g.values},
                                          {h.values, (slot == 0 ? new_g : new_h).values}, products.values);
      Matrix both(n, 2, y.values);
      both.values.insert(both.values.end(), new_g.values.begin(), new_g.values.end());
      EXPECT_NEAR(square, dot(s.values, s.values), 1e-13 * square);
      EXPECT_TRUE(agree(products, transposed(both) * columns));
    }
    const Matrix weights = gaussian(2 * kSlots, 1, 3);
    Matrix out(n, 1);
    const auto sums = pairs.combine(0.7, x.values, g.values, weights.values, out.values);
    EXPECT_TRUE(agree(out, 0.7 * x + columns * weights));
    EXPECT_NEAR(sums.dot_with_gradient, dot(out.values, g.values), 1e-13 * sums.squared_norm);
    EXPECT_NEAR(sums.squared_norm, dot(out.values, out.values), 1e-13 * sums.squared_norm);
  }
}

TEST(Kernels, ANormSurvivesSquaresThatOverflowOrVanish) {
  for (const double size : {1e-300, 1e-170, 1e170, 1e300}) {
    EXPECT_NEAR(rmopt::norm(Vector{3 * size, 4 * size}) / size, 5, 2e-15);
  }
}

// These widths cross each size at which the triangular factor is found in another way.
TEST(OrthonormalFactors, AreRightAtAnyWidth) {
  for (const int64_t p : {16, 17, 33, 50, 100, 257}) {
    for (const double smallest : {1.0, 1e-5}) {
      SCOPED_TRACE(p);
      Matrix a = gaussian(4 * p, p, 1);
      for (int64_t i = 0; i < a.rows; ++i) a(i, p / 2) = a(i, 0) + smallest * a(i, p / 2);
      Matrix q = a;
      ASSERT_TRUE(rmopt::orthonormalise(view(q)));
      EXPECT_LT(orthonormality_error(q), 1e-13);
      EXPECT_LT(distance((q * upper_part(transposed(q) * a)).values, a.values), 1e-14 / smallest * norm(a.values));
    }
  }
}

TEST(Kernels, PairsInSinglePrecisionKeepSevenDigitsInAnyUnit) {
  for (const int64_t n : {3, 17, 4099}) {
    for (const double unit : {1e-100, 1.0, 1e100}) {
      rmopt::Pairs pairs(n, 1, rmopt::Pairs::Precision::kSingle);
      const Vector zero(n);
      const Vector s = scaled(unit, gaussian(n, 1, 1).values);
      const Vector y = scaled(1 / unit, gaussian(n, 1, 2).values);
      Vector products(4);
      pairs.replace(0, {zero, s, 1, -1, unit}, {zero, y}, {zero, y, 1, -1, 1 / unit}, products);
      EXPECT_NEAR(products[rmopt::Pairs::kStepChange], dot(s, y), 1e-7 * norm(s) * norm(y));
      EXPECT_NEAR(products[rmopt::Pairs::kChangeChange] / dot(y, y), 1, 1e-7);
      Vector out(n);
      pairs.combine(0, zero, zero, Vector{2, 0}, out);
      EXPECT_LT(distance(out, scaled(2, s)), 2e-7 * norm(s));
    }
  }
}

TEST(OrthonormalFactors, AreOrthonormalAndRightAtAnyConditionNumber) {
  for (const double smallest : {1.0, 1e-3, 1e-7, 1e-12, 0.0}) {
    SCOPED_TRACE(smallest);
    Matrix scales = identity(6);
    scales(5, 5) = smallest;
    Matrix a = gaussian(200, 6, 1) * scales * gaussian(6, 6, 2);
    Matrix q = a;
    Matrix polar(200, 6);
    ASSERT_TRUE(rmopt::orthonormalise(view(q)));
    ASSERT_TRUE(rmopt::polar_factor<double>(view(a), view(polar)));
    EXPECT_LT(orthonormality_error(q), 1e-14);
    EXPECT_LT(orthonormality_error(polar), 1e-14);
    EXPECT_TRUE(agree(q * upper_part(transposed(q) * a), a));
    EXPECT_TRUE(agree(polar * (transposed(a) * polar), a));
  }
}

}  // namespace
