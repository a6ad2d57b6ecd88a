#include "linalg/triangular_products.hpp"

#include <algorithm>

#include "linalg/complex.hpp"
#include "linalg/dense.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/workspace.hpp"

namespace rmopt {
namespace {

// The entries of a square matrix that matter.
enum class Part { kWhole, kUpper, kLower };

// The rows of a part that meet the columns from `first` to `last`.
struct RowRange {
  RowRange(Part part, Index first, Index last, Index order)
      : begin(part == Part::kLower ? first : 0), count((part == Part::kUpper ? last : order) - begin) {}
  Index begin;
  Index count;
};

// Up to this order both factors stay cached, and the library's kernel wins by not packing them, given AVX2.
constexpr Index kLargestUnpacked = 128;

// That part of out = a b, and a little more, a panel of columns at a time.
template <class T>
void multiply_parts(ConstMatrix<T> a, ConstMatrix<T> b, Part of_b, MatrixView<T> out, Part of_out) {
  const Index n = a.rows;
  const bool is_unpacked = !kIsComplex<T> && n <= kLargestUnpacked && kernels().lanes >= 4;
  // Two of the kernel's tiles, or one; for BLAS, about a sixth of the columns.
  const Index width = is_unpacked ? (kernels().lanes == 8 ? 10 : 4) : std::max<Index>(n / 48 * 8, 32);
  for (Index j = 0; j < n; j += width) {
    const Index columns = std::min(width, n - j);
    const RowRange depth(of_b, j, j + columns, n);
    const RowRange rows(of_out, j, j + columns, n);
    const auto left = a.block(rows.begin, depth.begin, rows.count, depth.count);
    const auto right = b.block(depth.begin, j, depth.count, columns);
    const auto result = out.block(rows.begin, j, rows.count, columns);
    if constexpr (!kIsComplex<T>) {
      if (is_unpacked) kernels().multiply_add(left, right, {}, false, result);
    }
    if (!is_unpacked) multiply<T>(left, right, result);
  }
}

template <class T>
void mirror(MatrixView<T> a, Part known) {
  for (Index j = 0; j < a.cols; ++j) {
    a(j, j) = std::real(a(j, j));
    const RowRange rows(known, j + 1, j, a.rows);
    for (Index i = rows.begin; i < rows.begin + rows.count; ++i) a(j, i) = conjugate(a(i, j));
  }
}

template <class T>
MatrixView<T> adjoint_copy(Scratch& scratch, ConstMatrix<T> a) {
  const auto out = scratch.matrix<T>(a.cols, a.rows);
  assign<T>(adjoint(a), out);
  return out;
}

}  // namespace

template <class T>
void multiply_by_triangle(ConstMatrix<T> a, ConstMatrix<T> r, MatrixView<T> out) {
  multiply_parts<T>(a, r, Part::kUpper, out, Part::kWhole);
}

// Of the two halves of the result, it takes the one in which long columns meet short sums.
template <class T>
void triangular_congruence(Factor<T> f, ConstMatrix<T> a, MatrixView<T> out) {
  Scratch scratch;
  const ConstMatrix<T> factor = f.is_adjoint ? adjoint_copy<T>(scratch, f.matrix) : f.matrix;
  const Part of_factor = f.is_adjoint ? Part::kLower : Part::kUpper;
  const Part of_result = f.is_adjoint ? Part::kUpper : Part::kLower;
  const auto half = scratch.matrix<T>(a.rows, a.cols);
  multiply_parts<T>(a, factor, of_factor, half, Part::kWhole);
  multiply_parts<T>(adjoint_copy<T>(scratch, half), factor, of_factor, out, of_result);
  mirror(out, of_result);
}

template <class T>
void outer_gram(ConstMatrix<T> a, MatrixView<T> out) {
  Scratch scratch;
  multiply_parts<T>(a, adjoint_copy<T>(scratch, a), Part::kWhole, out, Part::kUpper);
  mirror(out, Part::kUpper);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                            \
  template void multiply_by_triangle<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>); \
  template void triangular_congruence<T>(Factor<T>, ConstMatrix<T>, MatrixView<T>);     \
  template void outer_gram<T>(ConstMatrix<T>, MatrixView<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt
