#pragma once

#include "linalg/kernels/lanes.hpp"

// The symmetric QR algorithm (Golub and Van Loan, section 8.3) on one small matrix in each lane. On a single matrix
// every rotation waits for the square root of the last, and the columns are too short to fill a register.
namespace rmopt {
namespace {

using Pack = Wide::Vector;

constexpr double kRounding = 0x1p-53;

/// A square matrix in each lane.
struct PackedMatrix {
  Pack* column(Index j) const { return data + j * n; }
  Pack& operator()(Index i, Index j) const { return data[i + j * n]; }

  Pack* data;
  Index n;
};

[[gnu::always_inline]] inline Pack packed(double value) { return Pack{} + value; }

[[gnu::always_inline]] inline Pack root(Pack v) {
  Pack result{};
  RMOPT_UNROLLED for (int lane = 0; lane < kLanes; ++lane) result[lane] = __builtin_sqrt(v[lane]);
  return result;
}

[[gnu::always_inline]] inline Pack packed_dot(Index size, const Pack* x, const Pack* y) {
  Pack even{};
  Pack odd{};
  for (Index i = 0; i + 1 < size; i += 2) {
    even += x[i] * y[i];
    odd += x[i + 1] * y[i + 1];
  }
  return size % 2 == 0 ? even + odd : even + odd + x[size - 1] * y[size - 1];
}

// Turns x into the v for which I − vvᵀ maps x to a multiple of the last unit vector, and returns that multiple.
inline Pack make_reflection(Index size, Pack* x) {
  const Pack square = packed_dot(size - 1, x, x);
  const Pack pivot = x[size - 1];
  const auto is_needed = square > kRounding * kRounding * kRounding;
  const Pack length = root(square + pivot * pivot);
  const Pack image = pivot < 0 ? length : -length;
  x[size - 1] -= image;
  const Pack factor = 1 / root(is_needed ? -image * x[size - 1] : packed(1));
  for (Index i = 0; i < size; ++i) x[i] *= is_needed ? factor : Pack{};
  return is_needed ? image : pivot;
}

// Reads the upper triangle, and leaves the k-th reflection above the diagonal in column k.
inline void tridiagonalise(PackedMatrix a, Pack* diagonal, Pack* off, Pack* __restrict w) {
  off[a.n - 1] = Pack{};
  for (Index k = a.n - 1; k > 0; --k) {
    diagonal[k] = a(k, k);
    off[k - 1] = make_reflection(k, a.column(k));
    const Pack* __restrict v = a.column(k);
    for (Index j = 0; j < k; ++j) {
      const Pack* column = a.column(j);
      for (Index i = 0; i < j; ++i) w[i] += column[i] * v[j];
      w[j] = packed_dot(j + 1, column, v);
    }
    const Pack overlap = packed_dot(k, v, w) / 2;
    for (Index i = 0; i < k; ++i) w[i] -= overlap * v[i];
    for (Index j = 0; j < k; ++j) {
      Pack* __restrict column = a.column(j);
      for (Index i = 0; i <= j; ++i) column[i] -= w[j] * v[i] + v[j] * w[i];
    }
  }
  diagonal[0] = a(0, 0);
}

// Overwrites the reflections with their product. Step k needs the leading k columns, whose reflections are used up.
inline void multiply_reflections(PackedMatrix a) {
  for (Index k = 0; k < a.n; ++k) {
    Pack* __restrict v = a.column(k);
    for (Index j = 0; j < k; ++j) {
      Pack* __restrict column = a.column(j);
      const Pack overlap = packed_dot(k, v, column);
      for (Index i = 0; i < k; ++i) column[i] -= overlap * v[i];
    }
    for (Index i = 0; i < a.n; ++i) v[i] = packed(i == k ? 1 : 0);
  }
}

// One implicit QR step on rows 0 to `last`. A lane starts a new bulge wherever its matrix has split.
inline void chase_bulges(Index last, Pack shift, Pack* d, Pack* e, PackedMatrix vectors) {
  Pack diagonal = d[0];
  Pack off = e[0];
  Pack x = diagonal - shift;
  Pack bulge = off;
  auto is_split = Pack{} == 0;
  for (Index k = 0; k < last; ++k) {
    const auto has_length = x * x + bulge * bulge > 1e-280;
    x = has_length ? x : packed(1);
    const Pack square = x * x + bulge * bulge;
    const Pack length = root(square);
    const Pack inverse = 1 / square;
    if (k > 0) e[k - 1] = has_length & ~is_split ? length : Pack{};
    const Pack c = x * inverse * length;
    const Pack s = bulge * inverse * length;
    const Pack w = (bulge * (d[k + 1] - diagonal) + x * (2 * off)) * inverse;
    d[k] = diagonal + bulge * w;
    diagonal = d[k + 1] - bulge * w;
    is_split = e[k] == 0;
    e[k] = x * w - off;
    off = c * e[k + 1];
    x = is_split ? diagonal - shift : e[k];
    bulge = is_split ? off : s * e[k + 1];
    Pack* __restrict first = vectors.column(k);
    Pack* __restrict second = vectors.column(k + 1);
    _Pragma("GCC unroll 2") for (Index i = 0; i < vectors.n; ++i) {
      const Pack old = first[i];
      first[i] = c * old + s * second[i];
      second[i] = c * second[i] - s * old;
    }
  }
  d[last] = diagonal;
}

/// Overwrites `a`, whose upper triangle holds entries of at most 1, with its eigenvectors. `spare` has room for 2n.
inline bool diagonalise_lanes(PackedMatrix a, Pack* values, Pack* spare) {
  Pack* off = spare + a.n;
  tridiagonalise(a, values, off, spare);
  multiply_reflections(a);
  Index last = a.n - 1;
  for (Index step = 0; step < 30 * a.n; ++step) {
    // Each lane takes Wilkinson's shift from the last 2×2 block that it has not yet split.
    Pack upper{};
    Pack lower{};
    Pack square = packed(1);
    for (Index k = 0; k < last; ++k) {
      const auto is_coupled = off[k] * off[k] > kRounding * kRounding;
      off[k] = is_coupled ? off[k] : Pack{};
      upper = is_coupled ? values[k] : upper;
      lower = is_coupled ? values[k + 1] : lower;
      square = is_coupled ? off[k] * off[k] : square;
    }
    while (last > 0 && Wide::sum(off[last - 1] * off[last - 1]) == 0) --last;
    if (last == 0) return true;
    const Pack gap = (upper - lower) / 2;
    const Pack radius = root(gap * gap + square);
    chase_bulges(last, lower - square / (gap < 0 ? gap - radius : gap + radius), values, off, a);
  }
  return false;
}

}  // namespace
}  // namespace rmopt
