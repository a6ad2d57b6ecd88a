#include "solvers/steps/prox/normal_space.hpp"

#include <algorithm>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/tall.hpp"
#include "linalg/vector.hpp"

namespace rmopt {
namespace {

template <class T>
void hermitian_part(const Shape& shape, ConstSpan x, ConstSpan array, Span out) {
  const auto lambda = as_matrix<T>(out, shape.cols, shape.cols);
  cross(as_const_matrix<T>(x, shape.rows, shape.cols), as_const_matrix<T>(array, shape.rows, shape.cols), lambda);
  symmetrise(lambda);
}

template <class T>
void add_normal(const Shape& shape, ConstSpan x, ConstSpan base, ConstSpan lambda, Span out) {
  add_product(as_const_matrix<T>(base, shape.rows, shape.cols), as_const_matrix<T>(x, shape.rows, shape.cols),
              as_const_matrix<T>(lambda, shape.cols, shape.cols), as_matrix<T>(out, shape.rows, shape.cols));
}

// The unknown that Λ(i, j) and Λ(j, i) share.
Index unknown(Index i, Index j) { return std::max(i, j) * (std::max(i, j) + 1) / 2 + std::min(i, j); }

}  // namespace

NormalSpace::NormalSpace(const Manifold& manifold)
    : manifold_(manifold),
      is_small_(manifold.has(kOrthonormalColumns)),
      size_(is_small_ ? manifold.size() / manifold.shape().rows * manifold.shape().cols : manifold.size()) {}

void NormalSpace::coordinates(Point x, ConstSpan array, Span out) const {
  const Shape& shape = manifold_.shape();
  if (is_small_)
    return (shape.is_complex ? hermitian_part<Complex> : hermitian_part<double>)(shape, x.values, array, out);
  manifold_.project(x, array, out);
  subtract(array, out, out);
}

void NormalSpace::add(Point x, ConstSpan base, ConstSpan coordinates, Span out) const {
  const Shape& shape = manifold_.shape();
  if (is_small_) {
    return (shape.is_complex ? add_normal<Complex> : add_normal<double>)(shape, x.values, base, coordinates, out);
  }
  base.empty() ? copy(coordinates, out) : combine(1, base, 1, coordinates, out);
}

// The quadratic form is the sum over the columns of Λⱼᵀ (Xᵀ diag(Dⱼ) X + shift · I) Λⱼ.
bool NewtonMatrix::factorise(MatrixView<const double> x, MatrixView<const double> d, double shift) {
  Scratch scratch;
  const auto weighted = scratch.matrix(x.rows, p_);
  const auto block = scratch.matrix(p_, p_);
  const auto matrix = as_matrix(factor_, order_, order_);
  fill(factor_, 0);
  for (Index j = 0; j < p_; ++j) {
    for (Index k = 0; k < p_; ++k) {
      for (Index i = 0; i < x.rows; ++i) weighted(i, k) = d(i, j) * x(i, k);
    }
    cross(x, weighted, block);
    add_to_diagonal(block, shift);
    for (Index k = 0; k < p_; ++k) {
      for (Index i = 0; i < p_; ++i) matrix(unknown(i, j), unknown(k, j)) += block(i, k);
    }
  }
  return cholesky(matrix);
}

void NewtonMatrix::solve(ConstSpan image, Span out) const {
  Scratch scratch;
  const auto packed = scratch.matrix(order_, 1);
  const auto factor = as_const_matrix(factor_, order_, order_);
  set_identity(packed, 0);
  for (Index j = 0; j < p_; ++j) {
    for (Index i = 0; i < p_; ++i) packed(unknown(i, j), 0) += image[i + j * p_];
  }
  solve_upper<double>(Side::kLeft, adjoint(factor), packed);
  solve_upper<double>(Side::kLeft, factor, packed);
  for (Index j = 0; j < p_; ++j) {
    for (Index i = 0; i < p_; ++i) out[i + j * p_] = packed(unknown(i, j), 0);
  }
}

void invert_newton_diagonal(MatrixView<const double> x, MatrixView<const double> d, double shift, Span out) {
  Scratch scratch;
  const auto squares = scratch.matrix(x.rows, x.cols);
  const auto diagonal = as_matrix(out, x.cols, x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) squares(i, j) = x(i, j) * x(i, j);
  }
  cross(squares, d, diagonal);
  symmetrise(diagonal);
  for (double& entry : out) entry = 1 / (entry + shift);
}

}  // namespace rmopt
