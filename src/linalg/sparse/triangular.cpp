#include "linalg/sparse/triangular.hpp"

#include <array>
#include <cstring>

#include "linalg/runtime/workspace.hpp"

namespace rmopt {
namespace {

// The compiler may not reorder a sum, so these spell out its two halves.
using TwoDoubles = double __attribute__((vector_size(16)));

TwoDoubles load_two(const double* from) {
  TwoDoubles two;
  std::memcpy(&two, from, sizeof two);
  return two;
}

// Solves for the entries of x from `first` on that kCount columns stand for, and takes them out of the later ones.
template <Index kCount>
void eliminate_columns(const Supernode& node, Index first, double* __restrict x) {
  const Index height = node.height;
  const double* __restrict columns = node.values + first * height;
  std::array<double, kCount> solved;
  for (Index j = 0; j < kCount; ++j) {
    double entry = x[first + j];
    for (Index k = 0; k < j; ++k) entry -= columns[first + j + k * height] * solved[k];
    x[first + j] = solved[j] = entry / columns[first + j + j * height];
  }
  for (Index i = first + kCount; i < height; ++i) {
    double sum = columns[i] * solved[0];
    for (Index j = 1; j < kCount; ++j) sum += columns[i + j * height] * solved[j];
    x[i] -= sum;
  }
}

// The same for Lᵀ, once the later entries are known.
template <Index kCount>
void substitute_columns(const Supernode& node, Index first, double* x) {
  const Index height = node.height;
  const double* columns = node.values + first * height;
  TwoDoubles sums[kCount] = {};
  Index i = first + kCount;
  for (; i + 1 < height; i += 2) {
    for (Index j = 0; j < kCount; ++j) sums[j] += load_two(columns + i + j * height) * load_two(x + i);
  }
  for (Index j = kCount - 1; j >= 0; --j) {
    const double* column = columns + j * height;
    double entry = x[first + j] - (sums[j][0] + sums[j][1]) - (i < height ? column[i] * x[i] : 0);
    for (Index k = j + 1; k < kCount; ++k) entry -= column[first + k] * x[first + k];
    x[first + j] = entry / column[first + j];
  }
}

}  // namespace

// A reciprocal need not wait for the entries before it. Columns go six or three at a time, as the coordinates of poses
// and points do.
void solve_lower(BasicSpan<const Supernode> l, Span b) {
  Scratch scratch;
  double* const x = scratch.vector(b.size()).data();
  for (const Supernode& node : l) {
    if (node.width == 1) {
      const double solved = b[node.rows[0]] *= 1 / node.values[0];
      for (Index i = 1; i < node.height; ++i) b[node.rows[i]] -= node.values[i] * solved;
      continue;
    }
    for (Index i = 0; i < node.height; ++i) x[i] = b[node.rows[i]];
    Index j = 0;
    for (; j + 6 <= node.width; j += 6) eliminate_columns<6>(node, j, x);
    for (; j + 3 <= node.width; j += 3) eliminate_columns<3>(node, j, x);
    for (; j < node.width; ++j) eliminate_columns<1>(node, j, x);
    for (Index i = 0; i < node.height; ++i) b[node.rows[i]] = x[i];
  }
}

void solve_lower_adjoint(BasicSpan<const Supernode> l, Span b) {
  Scratch scratch;
  double* const x = scratch.vector(b.size()).data();
  for (Index k = l.size() - 1; k >= 0; --k) {
    const Supernode& node = l[k];
    if (node.width == 1) {
      // The nearest rows were solved last, and so are waited for last.
      double entry = b[node.rows[0]];
      for (Index i = node.height - 1; i > 0; --i) entry -= node.values[i] * b[node.rows[i]];
      b[node.rows[0]] = entry * (1 / node.values[0]);
      continue;
    }
    for (Index i = 0; i < node.height; ++i) x[i] = b[node.rows[i]];
    Index j = node.width;
    for (; j >= 6; j -= 6) substitute_columns<6>(node, j - 6, x);
    for (; j >= 3; j -= 3) substitute_columns<3>(node, j - 3, x);
    for (; j >= 1; --j) substitute_columns<1>(node, j - 1, x);
    for (Index i = 0; i < node.width; ++i) b[node.rows[i]] = x[i];
  }
}

}  // namespace rmopt
