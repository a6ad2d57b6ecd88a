#pragma once

#include "linalg/kernels/eigen_lanes.hpp"

// Logarithms of the Gram matrices CᵀC of upper triangular products C = R W, one in each lane.
namespace rmopt {
namespace {

inline void pack_product(const double* const* factors, Index count, const double* w, PackedMatrix r, PackedMatrix c) {
  const Index n = c.n;
  for (int lane = 0; lane < kLanes; ++lane) {
    const double* factor = factors[lane < count ? lane : 0];
    for (Index j = 0; j < n; ++j) {
      for (Index i = 0; i <= j; ++i) r(i, j)[lane] = factor[i + j * n];
    }
  }
  for (Index j = 0; j < n; ++j) {
    Pack* __restrict out = c.column(j);
    for (Index k = 0; k <= j; ++k) {
      const Pack* column = r.column(k);
      const Pack weight = packed(w[k + j * n]);
      for (Index i = 0; i < k; ++i) out[i] += weight * column[i];
      out[k] = weight * column[k];
    }
  }
}

// CᵀC over its largest entry. A lane that is out of range gets zeros, which keep NaN out of the others' sums.
inline void scaled_gram(PackedMatrix c, PackedMatrix out) {
  Pack largest{};
  Pack trace{};
  for (Index j = 0; j < c.n; ++j) {
    for (Index i = 0; i <= j; ++i) out(i, j) = packed_dot(i + 1, c.column(i), c.column(j));
    largest = out(j, j) > largest ? out(j, j) : largest;
    trace += out(j, j);
  }
  const auto is_in_range = (trace > 1e-200) & (trace < 1e200);
  const Pack factor = 1 / largest;
  for (Index j = 0; j < c.n; ++j) {
    for (Index i = 0; i <= j; ++i) out(i, j) = is_in_range ? factor * out(i, j) : Pack{};
  }
}

// ‖C q‖² / ‖q‖² for each eigenvector q. Unlike the eigenvalue that came with it, that is accurate even if it is small.
inline void rayleigh_quotients(PackedMatrix c, PackedMatrix vectors, Pack* __restrict image, Pack* values) {
  for (Index j = 0; j < c.n; ++j) {
    for (Index k = 0; k < c.n; ++k) {
      const Pack* column = c.column(k);
      const Pack weight = vectors(k, j);
      for (Index i = 0; i < k; ++i) image[i] += weight * column[i];
      image[k] = weight * column[k];
    }
    values[j] = packed_dot(c.n, image, image) / packed_dot(c.n, vectors.column(j), vectors.column(j));
  }
}

// Rounding mixes the vectors of two small eigenvalues, which changes the logarithm by ε times the largest eigenvalue
// over the greater of the two.
inline auto has_accurate_logarithm(Index n, const Pack* values) {
  Pack largest{};
  Pack least = packed(1e300);
  Pack second_least = least;
  for (Index j = 0; j < n; ++j) {
    const Pack greater = values[j] > least ? values[j] : least;
    second_least = greater < second_least ? greater : second_least;
    least = values[j] < least ? values[j] : least;
    largest = values[j] > largest ? values[j] : largest;
  }
  return (least > 1e-8 * largest) & (second_least > 1e-4 * largest);
}

inline void gram_logarithms_kernel(Index n, Index count, const double* const* factors, const double* w,
                                   const double* weights, double* work, double* sum, double* squares) {
  Pack* const packs = reinterpret_cast<Pack*>(work);
  const PackedMatrix c{packs, n};
  const PackedMatrix vectors{packs + n * n, n};
  Pack* const values = packs + 2 * n * n;
  Pack* const spare = values + n;
  pack_product(factors, count, w, vectors, c);
  scaled_gram(c, vectors);
  for (Index lane = 0; lane < count; ++lane) squares[lane] = -1;
  if (!diagonalise_lanes(vectors, values, spare)) return;
  const auto is_accurate = has_accurate_logarithm(n, values);
  rayleigh_quotients(c, vectors, spare, values);

  Pack weight{};
  for (Index lane = 0; lane < kLanes; ++lane) {
    const bool is_wanted = lane < count && is_accurate[lane] != 0;
    double square = 0;
    for (Index j = 0; j < n; ++j) {
      values[j][lane] = is_wanted ? __builtin_log(values[j][lane]) : 0;
      square += values[j][lane] * values[j][lane];
    }
    // The logarithm of a matrix near I is accurate only beside 1, not beside itself.
    if (square < 1e-6) continue;
    weight[lane] = weights[lane];
    squares[lane] = square;
  }

  const PackedMatrix rows = c;
  for (Index j = 0; j < n; ++j) {
    for (Index k = 0; k < n; ++k) {
      rows(k, j) = vectors(j, k);
      spare[k] = weight * values[k] * vectors(j, k);
    }
    for (Index i = 0; i <= j; ++i) {
      const double entry = Wide::sum(packed_dot(n, rows.column(i), spare));
      sum[i + j * n] += entry;
      if (i < j) sum[j + i * n] += entry;
    }
  }
}

}  // namespace
}  // namespace rmopt
