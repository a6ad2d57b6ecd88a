#include "linalg/factorisations/small_eigen.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "support/constants.hpp"

// Golub and Van Loan, section 8.3. The matrix is scaled once, so that no square below can overflow, and one that
// underflows is negligible.
namespace rmopt {
namespace {

// out = a v for the leading k×k block of a.
void leading_product(MatrixView<const double> a, Index k, const double* __restrict v, double* __restrict out) {
  std::fill_n(out, k, 0.0);
  Index j = 0;
  for (; j + 4 <= k; j += 4) {
    for (Index i = 0; i < k; ++i) {
      out[i] += (v[j] * a(i, j) + v[j + 1] * a(i, j + 1)) + (v[j + 2] * a(i, j + 2) + v[j + 3] * a(i, j + 3));
    }
  }
  for (; j < k; ++j) {
    for (Index i = 0; i < k; ++i) out[i] += v[j] * a(i, j);
  }
}

// Turns x into the v for which I − vvᵀ maps x to a multiple of the last unit vector, and returns that multiple.
double make_reflection(Span x) {
  const Index last = x.size() - 1;
  double square = 0;
  for (Index i = 0; i < last; ++i) square += x[i] * x[i];
  const double pivot = x[last];
  if (square < kEpsilon * kEpsilon * kEpsilon) {
    std::fill(x.begin(), x.end(), 0.0);
    return pivot;
  }
  const double image = -std::copysign(std::sqrt(square + pivot * pivot), pivot);
  x[last] -= image;
  const double factor = 1 / std::sqrt(-image * x[last]);
  for (double& entry : x) entry *= factor;
  return image;
}

// Leaves the k-th reflection above the diagonal in column k.
void tridiagonalise(MatrixView<double> a, Span diagonal, Span off, double* __restrict w) {
  for (Index k = a.cols - 1; k > 0; --k) {
    const double* v = &a(0, k);
    diagonal[k] = a(k, k);
    off[k - 1] = make_reflection(a.column(k).part(0, k));
    leading_product(a, k, v, w);
    double overlap = 0;
    for (Index i = 0; i < k; ++i) overlap += v[i] * w[i];
    for (Index i = 0; i < k; ++i) w[i] -= overlap / 2 * v[i];
    for (Index j = 0; j < k; ++j) {
      double* __restrict column = &a(0, j);
      const double vj = v[j];
      const double wj = w[j];
      for (Index i = 0; i < k; ++i) column[i] -= wj * v[i] + vj * w[i];
    }
  }
  diagonal[0] = a(0, 0);
}

// The transpose of the product of the reflections, whose updates run down columns with no sum in them.
void multiply_reflections(MatrixView<const double> reflections, MatrixView<double> out, double* __restrict w) {
  set_identity(out);
  for (Index k = 2; k < out.cols; ++k) {
    const double* v = &reflections(0, k);
    leading_product(out, k, v, w);
    for (Index j = 0; j < k; ++j) {
      double* __restrict column = &out(0, j);
      const double vj = v[j];
      for (Index i = 0; i < k; ++i) column[i] -= vj * w[i];
    }
  }
}

// One implicit QR step with Wilkinson's shift, on rows `first` to `last`.
void chase_bulge(Index first, Index last, Span d, Span e, MatrixView<double> vectors) {
  const double gap = (d[last - 1] - d[last]) / 2;
  const double square = e[last - 1] * e[last - 1];
  double x = d[first] - d[last] + square / (gap + std::copysign(std::sqrt(gap * gap + square), gap));
  double bulge = e[first];
  for (Index k = first; k < last; ++k) {
    // Each rotation waits for the last, so the root and the quotient are taken side by side, not one of the other.
    const double squared_length = x * x + bulge * bulge;
    const double length = std::sqrt(squared_length);
    const double inverse = 1 / squared_length;
    if (k > first) e[k - 1] = length;
    if (squared_length < 1e-280) return;
    const double c = x * inverse * length;
    const double s = bulge * inverse * length;
    const double w = bulge * (d[k + 1] - d[k]) + x * (2 * e[k]);
    d[k] += bulge * w * inverse;
    d[k + 1] -= bulge * w * inverse;
    x = e[k] = x * w * inverse - e[k];
    if (k + 1 < last) {
      bulge = s * e[k + 1];
      e[k + 1] *= c;
    }
    rotate(c, s, vectors.rows, &vectors(0, k), &vectors(0, k + 1));
  }
}

bool diagonalise_tridiagonal(Span d, Span e, MatrixView<double> vectors) {
  const auto is_negligible = [&](Index k) { return std::abs(e[k]) <= kEpsilon / 2; };
  Index steps_left = 30 * d.size();
  for (Index last = d.size() - 1; last > 0; --last) {
    while (!is_negligible(last - 1)) {
      if (--steps_left < 0) return false;
      Index first = last - 1;
      while (first > 0 && !is_negligible(first - 1)) --first;
      chase_bulge(first, last, d, e, vectors);
    }
  }
  return true;
}

}  // namespace

bool small_eigen(MatrixView<double> a, Span values) {
  const Index n = a.rows;
  const double size = power_of_two_near_largest(a);
  if (!std::isfinite(size)) return false;
  Scratch scratch;
  const auto reduced = scratch.matrix(n, n);
  const auto transposed = scratch.matrix(n, n);
  const Span off = scratch.vector(n);
  const Span spare = scratch.vector(n);
  assign(a, reduced, 1 / size);
  tridiagonalise(reduced, values, off, spare.data());
  multiply_reflections(reduced, transposed, spare.data());
  assign(adjoint(transposed), a);
  if (!diagonalise_tridiagonal(values, off, a)) return false;
  for (double& value : values) value *= size;
  return true;
}

double power_of_two_near_largest(MatrixView<const double> a) {
  double largest = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (const double entry : a.column(j)) {
      // Written so that NaN takes the branch, which is otherwise rare.
      if (std::abs(entry) <= largest) continue;
      if (!std::isfinite(entry)) return kInfinity;
      largest = std::abs(entry);
    }
  }
  return largest > 0 ? std::ldexp(1.0, std::max(std::ilogb(largest), -1022)) : 1;
}

}  // namespace rmopt
