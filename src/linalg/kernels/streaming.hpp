#pragma once

#include "linalg/kernels/lanes.hpp"

// Kernels that touch each number once, and so run at the speed of memory.
namespace rmopt {
namespace {

inline double dot_kernel(Index n, const double* x, const double* y) {
  constexpr Index kChains = 4;  // Independent sums hide the latency of an addition.
  Wide::Vector chain[kChains] = {};
  Index i = 0;
  for (; i + kChains * kLanes <= n; i += kChains * kLanes) {
    RMOPT_UNROLLED
    for (Index k = 0; k < kChains; ++k) chain[k] += Wide::load(x + i + k * kLanes) * Wide::load(y + i + k * kLanes);
  }
  for (; i + kLanes <= n; i += kLanes) chain[0] += Wide::load(x + i) * Wide::load(y + i);
  double sum = Wide::sum((chain[0] + chain[1]) + (chain[2] + chain[3]));
  for (; i < n; ++i) sum += x[i] * y[i];
  return sum;
}

inline void combine_kernel(Index n, double a, const double* x, double b, const double* y, double* out) {
  Index i = 0;
  for (; i + kLanes <= n; i += kLanes) Wide::store(out + i, a * Wide::load(x + i) + b * Wide::load(y + i));
  for (; i < n; ++i) out[i] = a * x[i] + b * y[i];
}

inline void to_single_kernel(Index n, double a, const double* x, float* out) {
  for (Index i = 0; i < n; ++i) out[i] = static_cast<float>(a * x[i]);
}

// Handles rows from `i` on, Count vectors at a time, and returns the first row left over.
template <int Width, int Count, class T>
Index combine_rows(Index i, double a, const double* x, const double* y, MatrixView<const T> columns,
                   const double* weights, double* out, double* sums) {
  using L = Lanes<Width>;
  typename L::Vector slope = {};
  typename L::Vector square = {};
  for (; i + Index{Width} * Count <= columns.rows; i += Index{Width} * Count) {
    typename L::Vector v[Count];
    RMOPT_UNROLLED
    for (Index r = 0; r < Count; ++r) v[r] = a * L::load(x + i + r * Width);
    for (Index j = 0; j < columns.cols; ++j) {
      RMOPT_UNROLLED
      for (Index r = 0; r < Count; ++r) v[r] += weights[j] * L::load(columns.data + j * columns.stride + i + r * Width);
    }
    RMOPT_UNROLLED
    for (Index r = 0; r < Count; ++r) {
      slope += v[r] * L::load(y + i + r * Width);
      square += v[r] * v[r];
      L::store(out + i + r * Width, v[r]);
    }
  }
  sums[0] += L::sum(slope);
  sums[1] += L::sum(square);
  return i;
}

template <class T>
void combine_columns_kernel(double a, const double* x, const double* y, MatrixView<const T> columns,
                            const double* weights, double* out, double* sums) {
  Index i = combine_rows<kLanes, 2>(0, a, x, y, columns, weights, out, sums);
  i = combine_rows<2, 1>(i, a, x, y, columns, weights, out, sums);
  combine_rows<1, 1>(i, a, x, y, columns, weights, out, sums);
}

template <int Count, class T>
void dot_column_group(Index rows, const T* first, Index stride, const double* x, const double* y, double* sums) {
  Wide::Vector with_x[Count] = {};
  Wide::Vector with_y[Count] = {};
  Index i = 0;
  for (; i + kLanes <= rows; i += kLanes) {
    const Wide::Vector xi = Wide::load(x + i);
    const Wide::Vector yi = Wide::load(y + i);
    RMOPT_UNROLLED
    for (Index j = 0; j < Count; ++j) {
      const Wide::Vector column = Wide::load(first + j * stride + i);
      with_x[j] += column * xi;
      with_y[j] += column * yi;
    }
  }
  RMOPT_UNROLLED
  for (Index j = 0; j < Count; ++j) {
    double sum_x = Wide::sum(with_x[j]);
    double sum_y = Wide::sum(with_y[j]);
    for (Index k = i; k < rows; ++k) {
      sum_x += first[j * stride + k] * x[k];
      sum_y += first[j * stride + k] * y[k];
    }
    sums[2 * j] += sum_x;
    sums[2 * j + 1] += sum_y;
  }
}

template <class T>
void dot_columns_kernel(MatrixView<const T> columns, const double* x, const double* y, double* sums) {
  Index j = 0;
  for (; j + 4 <= columns.cols; j += 4) {
    dot_column_group<4>(columns.rows, columns.data + j * columns.stride, columns.stride, x, y, sums + 2 * j);
  }
  if (j < columns.cols) {
    dot_column_group<2>(columns.rows, columns.data + j * columns.stride, columns.stride, x, y, sums + 2 * j);
  }
}

}  // namespace
}  // namespace rmopt
