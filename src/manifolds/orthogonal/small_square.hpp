#pragma once

#include <algorithm>
#include <array>

#include "support/span.hpp"

namespace rmopt {

/// An N×N matrix that lives in registers.
template <int N>
struct SmallSquare {
  static SmallSquare from(ConstSpan array) {
    SmallSquare result;
    std::copy_n(array.data(), N * N, result.entries.data());
    return result;
  }

  template <class Entry>
  static SmallSquare of(const Entry& entry) {
    SmallSquare result;
#pragma GCC unroll 9
    for (int k = 0; k < N * N; ++k) result.entries[k] = entry(k % N, k / N);
    return result;
  }

  void store(Span array) const { std::copy_n(entries.data(), N * N, array.data()); }
  double& operator()(int i, int j) { return entries[i + j * N]; }
  double operator()(int i, int j) const { return entries[i + j * N]; }

  SmallSquare transposed() const {
    return of([&](int i, int j) { return (*this)(j, i); });
  }
  SmallSquare skew() const { return 0.5 * (*this - transposed()); }

  double column_dot(int j, int k) const {
    double sum = 0;
    for (int i = 0; i < N; ++i) sum += (*this)(i, j) * (*this)(i, k);
    return sum;
  }

  double squared_norm() const {
    double sum = 0;
    for (int j = 0; j < N; ++j) sum += column_dot(j, j);
    return sum;
  }

  friend SmallSquare operator+(const SmallSquare& a, const SmallSquare& b) {
    return of([&](int i, int j) { return a(i, j) + b(i, j); });
  }
  friend SmallSquare operator-(const SmallSquare& a, const SmallSquare& b) {
    return of([&](int i, int j) { return a(i, j) - b(i, j); });
  }
  friend SmallSquare operator*(double t, const SmallSquare& a) {
    return of([&](int i, int j) { return t * a(i, j); });
  }
  friend SmallSquare operator*(const SmallSquare& a, const SmallSquare& b) {
    return of([&](int i, int j) {
      double sum = a(i, 0) * b(0, j);
      for (int k = 1; k < N; ++k) sum += a(i, k) * b(k, j);
      return sum;
    });
  }

  std::array<double, static_cast<std::size_t>(N) * N> entries;
};

}  // namespace rmopt
