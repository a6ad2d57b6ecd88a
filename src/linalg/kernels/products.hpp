#pragma once

#include "linalg/kernels/lanes.hpp"

// Products with tall, thin matrices, on register tiles. BLAS first packs its operands, which for a thin matrix costs
// as much as the product; these read the columns where they lie.
namespace rmopt {
namespace {

// The largest tiles that fit in 32 registers (AVX-512) or 16 (the rest).
inline constexpr int kCrossLeft = kLanes == 8 ? 5 : 3;
inline constexpr int kCrossRight = kLanes == 8 ? 5 : 4;
inline constexpr int kPanelVectors = kLanes == 8 ? 4 : 3;
inline constexpr int kPanelColumns = kLanes == 8 ? 5 : 4;

// Rows at a time in aᵀb: the columns of one tile then stay in the first-level cache while the others pass.
inline constexpr Index kCrossRows = 512;

// One tile of aᵀb, at (i, j), over at least Width rows.
template <int Width, int Left, int Right>
void cross_tile(const In& a, const In& b, Index i, Index j, const Out& sums) {
  if constexpr (Left > 1) {
    if (i + Left > a.cols) return cross_tile<Width, Left - 1, Right>(a, b, i, j, sums);
  }
  if constexpr (Right > 1) {
    if (j + Right > b.cols) return cross_tile<Width, Left, Right - 1>(a, b, i, j, sums);
  }
  using L = Lanes<Width>;
  const double* left = a.data + i * a.stride;
  const double* right = b.data + j * b.stride;
  typename L::Vector tile[Left][Right] = {};
  const auto add_rows = [&](Index row, auto keep) __attribute__((always_inline)) {
    typename L::Vector column[Left];
    RMOPT_UNROLLED
    for (Index l = 0; l < Left; ++l) column[l] = keep(L::load(left + l * a.stride + row));
    RMOPT_UNROLLED
    for (Index r = 0; r < Right; ++r) {
      const typename L::Vector other = L::load(right + r * b.stride + row);
      RMOPT_UNROLLED
      for (Index l = 0; l < Left; ++l) tile[l][r] += column[l] * other;
    }
  };
  Index row = 0;
  for (; row + Width <= a.rows; row += Width) add_rows(row, [](auto v) { return v; });
  if (row < a.rows) {
    // The last vector overlaps the one before it, with the rows that were already counted set to zero.
    static constexpr double kMask[16] = {0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1};
    const typename L::Vector mask = L::load(kMask + 8 - Width + (a.rows - row));
    add_rows(a.rows - Width, [mask](auto v) { return v * mask; });
  }
  RMOPT_UNROLLED
  for (Index r = 0; r < Right; ++r) {
    RMOPT_UNROLLED
    for (Index l = 0; l < Left; ++l) sums.data[i + l + (j + r) * sums.stride] += L::sum(tile[l][r]);
  }
}

template <int Width, int Left, int Right>
void cross_block(const In& a, const In& b, bool upper, const Out& sums) {
  for (Index j = 0; j < b.cols; j += Right) {
    for (Index i = 0; i < a.cols && (!upper || i < j + Right); i += Left) {
      cross_tile<Width, Left, Right>(a, b, i, j, sums);
    }
  }
}

inline void cross_kernel(In a, In b, bool upper, Out sums) {
  if (a.rows < kLanes) return cross_block<1, 2, 2>(a, b, upper, sums);
  for (Index first = 0; first < a.rows;) {
    const Index remaining = a.rows - first;
    const Index rows = remaining < kCrossRows + kCrossRows / 4 ? remaining : kCrossRows;
    cross_block<kLanes, kCrossLeft, kCrossRight>({a.data + first, rows, a.cols, a.stride},
                                                 {b.data + first, rows, b.cols, b.stride}, upper, sums);
    first += rows;
  }
}

struct Product {
  In a;
  In m;
  In c;
  bool upper;
  Out out;
};

// One tile of c + a m: Count vectors of rows from `row`, and the columns from `j`.
template <int Width, int Count, int Columns>
void product_tile(const Product& p, Index row, Index j) {
  if constexpr (Columns > 1) {
    if (j + Columns > p.m.cols) return product_tile<Width, Count, Columns - 1>(p, row, j);
  }
  using L = Lanes<Width>;
  typename L::Vector tile[Columns][Count] = {};
  const Index depth = p.upper ? j + Columns : p.a.cols;
  const double* column = p.a.data + row;
  const double* weights = p.m.data + j * p.m.stride;
  for (Index k = 0; k < depth; ++k, column += p.a.stride) {
    typename L::Vector v[Count];
    RMOPT_UNROLLED
    for (Index r = 0; r < Count; ++r) v[r] = L::load(column + r * Width);
    RMOPT_UNROLLED
    for (Index q = 0; q < Columns; ++q) {
      RMOPT_UNROLLED
      for (Index r = 0; r < Count; ++r) tile[q][r] += v[r] * weights[k + q * p.m.stride];
    }
  }
  const In c = p.c;
  const Out out = p.out;
  RMOPT_UNROLLED
  for (Index q = 0; q < Columns; ++q) {
    RMOPT_UNROLLED
    for (Index r = 0; r < Count; ++r) {
      if (c.data != nullptr) tile[q][r] += L::load(c.data + (j + q) * c.stride + row + r * Width);
      L::store(out.data + (j + q) * out.stride + row + r * Width, tile[q][r]);
    }
  }
}

// For a panel that is out of the cache, and has more columns than the hardware's prefetcher can follow.
inline void prefetch_panel(const double* data, Index stride, Index row, Index first, Index last) {
  for (Index j = first; j < last; ++j) {
    RMOPT_UNROLLED
    for (Index r = 0; r < Index{kPanelVectors} * kLanes; r += 8) __builtin_prefetch(data + j * stride + row + r, 0, 2);
  }
}

// Handles rows from `row` on, a panel at a time, and returns the first row left over.
template <int Width, int Count>
Index product_panels(const Product& p, Index row) {
  constexpr Index kRows = Index{Width} * Count;
  const bool prefetches = Count > 1 && p.a.cols > 5 && p.a.rows * p.a.cols > 12000;
  for (; row + kRows <= p.a.rows; row += kRows) {
    // From right to left, a triangular product reads no column that it has overwritten.
    for (Index j = (p.m.cols - 1) / kPanelColumns * kPanelColumns; j >= 0; j -= kPanelColumns) {
      if (prefetches && row + 2 * kRows <= p.a.rows) {
        const Index last = j + kPanelColumns < p.m.cols ? j + kPanelColumns : p.m.cols;
        prefetch_panel(p.a.data, p.a.stride, row + kRows, j, last < p.a.cols ? last : p.a.cols);
        if (p.out.data != p.a.data) prefetch_panel(p.out.data, p.out.stride, row + kRows, j, last);
        if (p.c.data != nullptr && p.c.data != p.out.data) prefetch_panel(p.c.data, p.c.stride, row + kRows, j, last);
      }
      product_tile<Width, Count, kPanelColumns>(p, row, j);
    }
  }
  return row;
}

inline void multiply_add_kernel(In a, In m, In c, bool upper, Out out) {
  const Product product{a, m, c, upper, out};
  Index row = product_panels<kLanes, kPanelVectors>(product, 0);
  row = product_panels<kLanes, 1>(product, row);
  if constexpr (kLanes > 4) row = product_panels<4, 1>(product, row);
  if constexpr (kLanes > 2) row = product_panels<2, 1>(product, row);
  product_panels<1, 1>(product, row);
}

}  // namespace
}  // namespace rmopt
