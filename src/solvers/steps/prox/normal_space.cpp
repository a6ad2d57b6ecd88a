#include "solvers/steps/prox/normal_space.hpp"

#include <algorithm>
#include <cmath>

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

NewtonMatrix::NewtonMatrix(Index p)
    : p_(p), diagonal_(p * p), places_(p * p), factor_(Buffer::uninitialised((p * (p + 1) / 2) * (p * (p + 1) / 2))) {}

// Column j gets Xᵀ diag(Dⱼ) X, from the rows in which Dⱼ is not 0.
void NewtonMatrix::write_blocks(MatrixView<const double> x, MatrixView<const double> d,
                                MatrixView<double> blocks) const {
  Scratch scratch;
  const Span room = scratch.vector(x.rows * p_);
  const auto rows = scratch.array<Index>(x.rows);
  const Span roots = scratch.vector(x.rows);
  for (Index j = 0; j < p_; ++j) {
    Index count = 0;
    for (Index i = 0; i < x.rows; ++i) {
      rows[count] = i;
      roots[count] = d(i, j);
      count += d(i, j) != 0 ? 1 : 0;
    }
    for (Index i = 0; i < count; ++i) roots[i] = std::sqrt(roots[i]);
    const auto weighted = as_matrix(room, count, p_);
    for (Index k = 0; k < p_; ++k) {
      for (Index i = 0; i < count; ++i) weighted(i, k) = roots[i] * x(rows[i], k);
    }
    count > 0 ? gram(weighted, as_matrix(blocks.column(j), p_, p_)) : fill(blocks.column(j), 0);
  }
}

// The quadratic form is the sum over the columns of Λⱼᵀ (Xᵀ diag(Dⱼ) X + diag(shiftsⱼ)) Λⱼ.
bool NewtonMatrix::factorise(MatrixView<const double> x, MatrixView<const double> d, ConstSpan shifts) {
  // Beside the shift, a share below this couples an unknown to the others by no more than its root.
  constexpr double kNegligible = 1e-4;
  Scratch scratch;
  const auto blocks = scratch.matrix(p_ * p_, p_);
  write_blocks(x, d, blocks);
  order_ = 0;
  for (Index j = 0; j < p_; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const double share = (blocks(i + i * p_, j) + blocks(j + j * p_, i)) / 2;
      const double shift = shifts[i + j * p_];
      diagonal_[i + j * p_] = diagonal_[j + i * p_] = share + shift;
      places_[i + j * p_] = places_[j + i * p_] = share <= kNegligible * shift ? -1 : order_++;
    }
  }
  const auto matrix = as_matrix(factor_, order_, order_);
  fill(flat(matrix), 0);
  for (Index j = 0; j < p_; ++j) {
    const Index* places = &places_[j * p_];
    for (Index k = 0; k < p_; ++k) {
      if (places[k] < 0) continue;
      matrix(places[k], places[k]) += shifts[k + j * p_];
      for (Index i = 0; i <= k; ++i) {
        if (places[i] >= 0) matrix(places[i], places[k]) += blocks(i + k * p_, j);
      }
    }
  }
  return cholesky(matrix);
}

// By columns of the factor, since BLAS would copy all of it for a single right-hand side.
void NewtonMatrix::solve(ConstSpan image, Span out) const {
  Scratch scratch;
  const Span packed = scratch.vector(order_);
  const auto factor = as_const_matrix(factor_, order_, order_);
  fill(packed, 0);
  for (Index i = 0; i < image.size(); ++i) {
    if (places_[i] >= 0) packed[places_[i]] += image[i];
  }
  for (Index k = 0; k < order_; ++k) {
    packed[k] = (packed[k] - dot(factor.column(k).part(0, k), packed.part(0, k))) / factor(k, k);
  }
  for (Index k = order_ - 1; k >= 0; --k) {
    packed[k] /= factor(k, k);
    add_scaled(-packed[k], factor.column(k).part(0, k), packed.part(0, k));
  }
  for (Index i = 0; i < image.size(); ++i) out[i] = places_[i] >= 0 ? packed[places_[i]] : image[i] / diagonal_[i];
}

void write_newton_diagonal(MatrixView<const double> x, MatrixView<const double> d, Span out) {
  Scratch scratch;
  const auto squares = scratch.matrix(x.rows, x.cols);
  const auto diagonal = as_matrix(out, x.cols, x.cols);
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) squares(i, j) = x(i, j) * x(i, j);
  }
  cross(squares, d, diagonal);
  symmetrise(diagonal);
}

}  // namespace rmopt
