#pragma once

#include <type_traits>

#include "support/span.hpp"

namespace rmopt {

/// A view of a column-major matrix of double or Complex, const or not.
template <class T>
struct MatrixView {
  T* data = nullptr;
  Index rows = 0;
  Index cols = 0;
  Index stride = 0;  ///< From one column to the next.

  T& operator()(Index i, Index j) const { return data[i + j * stride]; }
  BasicSpan<T> column(Index j) const { return {data + j * stride, rows}; }
  MatrixView block(Index i, Index j, Index block_rows, Index block_cols) const {
    return {data + i + j * stride, block_rows, block_cols, stride};
  }
  MatrixView columns(Index first, Index count) const { return block(0, first, rows, count); }
  operator MatrixView<const T>() const requires(!std::is_const_v<T>) { return {data, rows, cols, stride}; }
};

/// A matrix argument that is only read. T is not deduced from it, so a mutable view converts.
template <class T>
using ConstMatrix = MatrixView<const std::type_identity_t<T>>;

template <class T>
inline constexpr bool kIsComplex = !std::is_same_v<std::remove_const_t<T>, double>;

/// The doubles in one entry.
template <class T>
inline constexpr Index kDoublesIn = kIsComplex<T> ? 2 : 1;

/// Reads a flat array as a matrix.
template <class T = double>
MatrixView<T> as_matrix(Span values, Index rows, Index cols) {
  return {reinterpret_cast<T*>(values.data()), rows, cols, rows};
}

template <class T = double>
MatrixView<const T> as_const_matrix(ConstSpan values, Index rows, Index cols) {
  return {reinterpret_cast<const T*>(values.data()), rows, cols, rows};
}

/// The doubles of a matrix whose columns lie end to end.
template <class T>
auto flat(MatrixView<T> a) {
  using Double = std::conditional_t<std::is_const_v<T>, const double, double>;
  return BasicSpan<Double>(reinterpret_cast<Double*>(a.data), a.rows * a.cols * kDoublesIn<T>);
}

/// A factor of a product: a matrix, or its conjugate transpose.
template <class T>
struct Operand {
  Operand(MatrixView<const T> view, bool adjoint = false) : matrix(view), is_adjoint(adjoint) {}
  Operand(MatrixView<T> view) : matrix(view) {}
  Index rows() const { return is_adjoint ? matrix.cols : matrix.rows; }
  Index cols() const { return is_adjoint ? matrix.rows : matrix.cols; }

  MatrixView<const T> matrix;
  bool is_adjoint = false;
};

template <class T>
using Factor = Operand<std::type_identity_t<T>>;

template <class T>
Operand<std::remove_const_t<T>> adjoint(MatrixView<T> a) {
  return {a, true};
}

}  // namespace rmopt
