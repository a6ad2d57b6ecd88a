#include "linalg/factorisations/spectrum.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/small_eigen.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/tall.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// An eigenvalue of aᵀa that is at least this part of the largest has all the digits that are asked of it.
constexpr double kWellScaled = 1.0 / 64;

// One-sided Jacobi on the `listed` columns of b = a · vectors, whose squared norms it leaves in `squares`. They are
// nearly orthogonal already, so a sweep or two is enough.
void orthogonalise_columns(MatrixView<double> b, BasicSpan<const Index> listed, MatrixView<double> vectors,
                           Span squares) {
  const auto product = [&, dot = kernels().dot](Index i, Index j) { return dot(b.rows, &b(0, i), &b(0, j)); };
  const double tolerance = 16 * kEpsilon * std::sqrt(static_cast<double>(b.rows));
  for (const Index j : listed) squares[j] = product(j, j);
  for (int sweep = 0; sweep < 30; ++sweep) {
    double largest_sine = 0;
    for (Index second = 1; second < listed.size(); ++second) {
      for (const Index i : listed.part(0, second)) {
        const Index j = listed[second];
        const double overlap = product(i, j);
        if (std::abs(overlap) <= tolerance * std::max(squares[i], squares[j])) continue;
        const double cotangent = (squares[i] - squares[j]) / (2 * overlap);
        const double tangent = 1 / (cotangent + std::copysign(std::sqrt(1 + cotangent * cotangent), cotangent));
        const double c = 1 / std::sqrt(1 + tangent * tangent);
        rotate(c, c * tangent, b.rows, &b(0, i), &b(0, j));
        rotate(c, c * tangent, vectors.rows, &vectors(0, i), &vectors(0, j));
        squares[i] = product(i, i);
        squares[j] = product(j, j);
        largest_sine = std::max(largest_sine, std::abs(c * tangent));
      }
    }
    // Convergence is quadratic.
    if (largest_sine * largest_sine <= kEpsilon) return;
  }
}

template <class T>
bool right_singular_pairs_by_lapack(ConstMatrix<T> a, MatrixView<T> vectors, Span values) {
  Scratch scratch;
  const auto copy = scratch.matrix<T>(a.rows, a.cols);
  const auto left = scratch.matrix<T>(a.rows, a.cols);
  const auto right = scratch.matrix<T>(a.cols, a.cols);
  assign(a, copy);
  if (!svd(copy, left, values, right)) return false;
  assign(adjoint(right), vectors);
  return true;
}

}  // namespace

bool diagonalise(MatrixView<double> a, Span values) {
  return a.rows <= kSmallEigenOrder ? small_eigen(a, values) : eigendecompose(a, values);
}

bool diagonalise(MatrixView<Complex> a, Span values) { return eigendecompose(a, values); }

bool right_singular_pairs(MatrixView<const Complex> a, MatrixView<Complex> vectors, Span values) {
  return right_singular_pairs_by_lapack(a, vectors, values);
}

bool right_singular_pairs(MatrixView<const double> a, MatrixView<double> vectors, Span values) {
  gram<double>(a, vectors);
  if (!diagonalise(vectors, values)) return right_singular_pairs_by_lapack(a, vectors, values);
  const double largest = *std::max_element(values.begin(), values.end());
  Scratch scratch;
  const auto doubtful = scratch.array<Index>(a.cols);
  Index count = 0;
  for (Index j = 0; j < a.cols; ++j) {
    if (values[j] < kWellScaled * largest) doubtful[count++] = j;
  }
  const bool is_in_range = largest > 1e-200 && largest < 1e200;
  if (!is_in_range || count > kSmallEigenOrder) return right_singular_pairs_by_lapack(a, vectors, values);
  if (count > 0) {
    const auto b = scratch.matrix(a.rows, a.cols);
    tall_product<double>(a, vectors, b);
    orthogonalise_columns(b, doubtful.part(0, count), vectors, values);
  }
  for (double& value : values) value = std::sqrt(value);
  return true;
}

void add_gram_logarithms(BasicSpan<const double* const> factors, MatrixView<const double> w, ConstSpan weights,
                         MatrixView<double> sum, Span squares) {
  const Index n = w.rows;
  if (n > kLargestBatchedOrder) return std::fill(squares.begin(), squares.end(), -1);
  const KernelSet& set = kernels();
  Scratch scratch;
  const Span work = scratch.vector(set.lanes * (2 * n + 3) * n);
  for (Index first = 0; first < factors.size(); first += set.lanes) {
    set.gram_logarithms(n, std::min(set.lanes, factors.size() - first), &factors[first], w.data, &weights[first],
                        work.data(), sum.data, &squares[first]);
  }
}

template <class T>
void compose_symmetric(ConstMatrix<T> vectors, ConstSpan values, MatrixView<T> out) {
  Scratch scratch;
  const auto scaled = scratch.matrix<T>(vectors.rows, vectors.cols);
  assign(vectors, scaled);
  scale_columns(scaled, values);
  multiply(scaled, adjoint(vectors), out);
  symmetrise(out);
}

template <class T>
void congruence(Factor<T> f, ConstMatrix<T> a, MatrixView<T> out) {
  Scratch scratch;
  const auto half = scratch.matrix<T>(a.rows, a.cols);
  multiply(a, f, half);
  multiply({f.matrix, !f.is_adjoint}, half, out);
  symmetrise(out);
}

template void compose_symmetric(ConstMatrix<double>, ConstSpan, MatrixView<double>);
template void compose_symmetric(ConstMatrix<Complex>, ConstSpan, MatrixView<Complex>);
template void congruence(Factor<double>, ConstMatrix<double>, MatrixView<double>);
template void congruence(Factor<Complex>, ConstMatrix<Complex>, MatrixView<Complex>);

}  // namespace rmopt
