#include "linalg/factorisations/low_rank.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/dense.hpp"
#include "linalg/factorisations/factor.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/runtime/workspace.hpp"
#include "support/random.hpp"

namespace rmopt {
namespace {

// Relative to the largest singular value: where one counts as lost.
constexpr double kLost = 16 * kEpsilon;

template <class T>
bool has_full_rank(MatrixView<const T> a) {
  Scratch scratch;
  const Span values = scratch.vector(a.cols);
  return right_singular_pairs(a, scratch.matrix<T>(a.cols, a.cols), values) && is_full_rank(values);
}

}  // namespace

bool truncated_svd(MatrixView<const double> a, ThinSvd out) {
  const Index least = std::min(a.rows, a.cols);
  const Index rank = out.values.size();
  Scratch scratch;
  const auto copy = scratch.matrix(a.rows, a.cols);
  const auto left = scratch.matrix(a.rows, least);
  const auto right = scratch.matrix(least, a.cols);
  const Span values = scratch.vector(least);
  assign(a, copy);
  if (!svd(copy, left, values, right)) return false;
  assign(left.columns(0, rank), out.left);
  assign(adjoint(right.block(0, 0, rank, a.cols)), out.right);
  std::copy_n(values.begin(), rank, out.values.begin());
  return std::isfinite(values[0]);
}

bool truncated_svd_of_product(MatrixView<double> a, MatrixView<double> b, ThinSvd out) {
  const Index width = a.cols;
  Scratch scratch;
  if (width >= std::min(a.rows, b.rows)) {
    const auto product = scratch.matrix(a.rows, b.rows);
    multiply(a, adjoint(b), product);
    return truncated_svd(product, out);
  }
  const auto a_triangle = scratch.matrix(width, width);
  const auto b_triangle = scratch.matrix(width, width);
  const ThinSvd core{scratch.matrix(width, out.values.size()), out.values, scratch.matrix(width, out.values.size())};
  if (!householder_qr(a, a_triangle) || !householder_qr(b, b_triangle)) return false;
  if (!truncated_svd_of_product(a_triangle, b_triangle, core)) return false;
  multiply(a, core.left, out.left);
  multiply(b, core.right, out.right);
  return true;
}

bool is_full_rank(ConstSpan singular_values) {
  const auto [least, largest] = std::minmax_element(singular_values.begin(), singular_values.end());
  return *least > kLost * *largest && std::isnormal(*least);
}

bool is_full_rank(MatrixView<const double> a) { return has_full_rank(a); }
bool is_full_rank(MatrixView<const Complex> a) { return has_full_rank(a); }

template <class T>
bool scatter_lost_vectors(MatrixView<T> vectors, Index first) {
  Random random(vectors.rows, kProbeStream);
  for (Index j = first; j < vectors.cols; ++j) random.fill_normal(flat(vectors.columns(j, 1)));
  return householder_qr(vectors);
}

template <class T>
bool raise_to_full_rank(MatrixView<T> a, double level, double fallback_size, MatrixView<T> vectors, Span values) {
  if (!right_singular_pairs(a, vectors, values)) return false;
  if (is_full_rank(values)) return true;
  Scratch scratch;
  const auto copy = scratch.matrix<T>(a.rows, a.cols);
  const auto left = scratch.matrix<T>(a.rows, a.cols);
  assign(a, copy);
  if (!svd(copy, left, values, vectors) || !std::isfinite(values[0])) return false;
  const double size = values[0] > 0 ? values[0] : fallback_size;
  const Index kept =
      std::count_if(values.begin(), values.end(), [&](double value) { return value > 2 * kLost * size; });
  if (!scatter_lost_vectors(left, kept)) return false;
  // Adding the change alone keeps the rounding of the large values out of the small ones.
  for (Index j = 0; j < a.cols; ++j) values[j] = j < kept ? 0 : level * size;
  scale_columns(left, values);
  multiply(left, vectors, a, 1, 1);
  return right_singular_pairs(a, vectors, values) && is_full_rank(values);
}

template bool scatter_lost_vectors(MatrixView<double>, Index);
template bool raise_to_full_rank(MatrixView<double>, double, double, MatrixView<double>, Span);
template bool raise_to_full_rank(MatrixView<Complex>, double, double, MatrixView<Complex>, Span);

}  // namespace rmopt
