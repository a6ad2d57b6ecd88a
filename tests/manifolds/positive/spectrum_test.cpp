#include "linalg/factorisations/spectrum.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "fixtures/matrices.hpp"
#include "linalg/factorisations/factor.hpp"

namespace fixtures {
namespace {

Matrix from_diagonal(const Vector& values) {
  Matrix result(size_of(values), size_of(values));
  for (int64_t i = 0; i < result.rows; ++i) result(i, i) = values[i];
  return result;
}

Matrix orthogonal(int n, int seed) { return eigen(gaussian(n, n, seed) + transposed(gaussian(n, n, seed))).vectors; }

// Random, zero, diagonal, of rank 1, graded, with a repeated eigenvalue, and Wilkinson's with its close pairs.
std::vector<Matrix> hard_matrices(int n) {
  std::vector<Matrix> all{gaussian(n, n, 1), Matrix(n, n), from_diagonal(gaussian(n, 1, 2).values),
                          Matrix(n, n, Vector(static_cast<std::size_t>(n) * n, 1))};
  Matrix graded = gaussian(n, n, 3);
  Matrix wilkinson(n, n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) graded(i, j) *= std::pow(1e-8, i + j);
    wilkinson(i, i) = std::abs(i - (n - 1) / 2.0);
    if (i > 0) wilkinson(i, i - 1) = 2;
  }
  all.insert(all.end(), {graded, identity(n) + gaussian(n, 1, 4) * transposed(gaussian(n, 1, 4)), wilkinson});
  for (Matrix& a : all) a = 0.5 * (a + transposed(a));
  return all;
}

TEST(Diagonalise, GivesOrthonormalEigenvectorsAtAnyScale) {
  for (const int n : {1, 2, 3, 7, 21, 48, 49}) {
    for (const Matrix& a : hard_matrices(n)) {
      for (const double unit : {1.0, 1e-290, 1e290}) {
        Matrix vectors = unit * a;
        Vector values(n);
        ASSERT_TRUE(rmopt::diagonalise(rmopt::as_matrix(vectors.values, n, n), values));
        const Matrix residual = a * vectors - vectors * from_diagonal(scaled(1 / unit, values));
        EXPECT_LE(norm(residual.values), 1e-14 * norm(a.values)) << n;
        EXPECT_LE(orthonormality_error(vectors), 1e-15 * n) << n;
      }
    }
  }
}

TEST(Diagonalise, RefusesWhatIsNotFinite) {
  for (const double bad : {NAN, INFINITY}) {
    Vector a{1, 0, 0, bad};
    Vector values(2);
    EXPECT_FALSE(rmopt::diagonalise(rmopt::as_matrix(a, 2, 2), values));
  }
}

// The Cholesky factor of 3I plus a small multiple of a has a Gram matrix with the hard structure of a.
TEST(GramLogarithms, MatchLapackOnEveryMatrixOfABatchOrLeaveItOut) {
  for (const int n : {1, 2, 3, 7, 21, 48, 100}) {
    std::vector<Matrix> roots;
    Matrix expected(n, n);
    Vector expected_squares;
    Vector weights;
    for (const Matrix& a : hard_matrices(n)) {
      roots.push_back(3 * identity(n) + (1.5 / std::max(norm(a.values), 1.0)) * a);
      Eigen spectrum = eigen(roots.back());
      for (double& value : spectrum.values) value = std::log(value);
      weights.push_back(1.0 / static_cast<double>(roots.size()));
      expected =
          expected + weights.back() * spectrum.vectors * from_diagonal(spectrum.values) * transposed(spectrum.vectors);
      expected_squares.push_back(dot(spectrum.values, spectrum.values));
      ASSERT_TRUE(rmopt::cholesky(rmopt::as_matrix(roots.back().values, n, n)));
    }
    for (const double unit : {1.0, 1e200, 1e-200}) {
      roots.insert(roots.begin() + 1, unit * identity(n));
      weights.insert(weights.begin() + 1, 1);
      expected_squares.insert(expected_squares.begin() + 1, -1);
    }
    std::vector<const double*> factors;
    for (const Matrix& root : roots) factors.push_back(root.values.data());
    Vector sum(expected.values.size());
    Vector squares(weights.size());
    rmopt::add_gram_logarithms(factors, rmopt::as_const_matrix(identity(n).values, n, n), weights,
                               rmopt::as_matrix(sum, n, n), squares);
    EXPECT_LE(distance(sum, expected.values), 1e-14 * norm(expected.values)) << n;
    EXPECT_LE(distance(squares, expected_squares), 1e-14 * norm(expected_squares)) << n;
  }
}

TEST(RightSingularPairs, KeepTheDigitsThatAGramMatrixLoses) {
  for (const int n : {2, 9, 30, 70}) {
    Vector planted(n);
    for (int i = 0; i < n; ++i) planted[i] = std::pow(1e-13, 1 - i / (n - 1.0));
    const Matrix a = orthogonal(n, 1) * from_diagonal(planted) * orthogonal(n, 2);
    Matrix vectors(n, n);
    Vector values(n);
    ASSERT_TRUE(rmopt::right_singular_pairs(rmopt::as_const_matrix(a.values, n, n),
                                            rmopt::as_matrix(vectors.values, n, n), values));
    EXPECT_LE(orthonormality_error(vectors), 1e-15 * n) << n;
    std::sort(values.begin(), values.end());
    EXPECT_LE(distance(values, planted), 1e-14) << n;
  }
}

}  // namespace
}  // namespace fixtures
