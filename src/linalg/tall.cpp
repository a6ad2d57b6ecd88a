#include "linalg/tall.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "linalg/lapack.hpp"
#include "linalg/runtime/parallel.hpp"

namespace rmopt {
namespace {

// Rows that a fused pass handles at a time, so that its second half finds them in the cache.
constexpr Index kFusedRows = 1024;

double product_work(Index rows, Index left, Index right) {
  return static_cast<double>(rows) * (static_cast<double>(left + right) + static_cast<double>(left * right) / 8);
}

template <class T>
MatrixView<T> rows_of(MatrixView<T> a, Index first, Index count) {
  return a.data != nullptr ? a.block(first, 0, count, a.cols) : a;
}

template <class T>
void mirror_upper(MatrixView<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < j; ++i) a(j, i) = conjugate(a(i, j));
  }
}

// BLAS has its own threads, so it gets all of this rank's rows at once.
template <class T, class Product>
void sum_by_blas(Index rows, MatrixView<T> out, const Product& product) {
  sum_over_rows(rows, 0, flat(out), [&](Index, Index, double*) {
    if (rows > 0) product();
  });
}

}  // namespace

// The borders are where tests/benchmarks/kernels.cpp shows the lead changing hands.
bool kernels_win(Tall product, Index rows, Index left, Index right) {
  const Index widest = kernels().widest;
  if (std::max(left, right) > std::min(widest, rows / 2)) return false;
  // BLAS packs both factors, so the narrower one decides whether that pays.
  const Index cols = std::min(left, right);
  switch (product) {
    case Tall::kCross:
      // With AVX-512, OpenBLAS has its own way not to pack a small product.
      if (kernels().lanes < 8 || rows * left * right > 1000000) return true;
      return cols <= 2 ? rows <= 128 : cols <= 5 || cols > 34 || rows >= 24 * cols;
    case Tall::kProduct:
      // Its three matrices are too many streams for memory sooner than for the cache.
      return cols <= (rows * cols < 400000 ? widest * 3 / 8 : widest / 4);
    case Tall::kTriangle:
      return cols <= widest * 4 / 5;
    default:
      return true;
  }
}

void row_products(MatrixView<const double> a, MatrixView<const double> b, Span out) {
  for_rows(a.rows, static_cast<double>(a.rows * a.cols), [&](Index first, Index count) {
    for (Index begin = first; begin < first + count; begin += kFusedRows) {
      const Index end = std::min(begin + kFusedRows, first + count);
      std::fill(out.begin() + begin, out.begin() + end, 0.0);
      for (Index j = 0; j < a.cols; ++j) {
        for (Index i = begin; i < end; ++i) out[i] += a(i, j) * b(i, j);
      }
    }
  });
}

template <class T>
void cross(ConstMatrix<T> a, ConstMatrix<T> b, MatrixView<T> out) {
  if constexpr (!kIsComplex<T>) {
    if (kernels_win(Tall::kCross, a.rows, a.cols, b.cols)) {
      const auto add_rows = [&](Index first, Index count, double* sums) {
        kernels().cross(rows_of(a, first, count), rows_of(b, first, count), false, {sums, a.cols, b.cols, a.cols});
      };
      return sum_over_rows(a.rows, product_work(a.rows, a.cols, b.cols), flat(out), add_rows);
    }
  }
  sum_by_blas(a.rows, out, [&] { multiply(adjoint(a), b, out); });
}

template <class T>
void gram(ConstMatrix<T> a, MatrixView<T> out) {
  const lapack_int n = narrow(a.rows);
  const lapack_int p = narrow(a.cols);
  if constexpr (kIsComplex<T>) {
    sum_by_blas(n, out, [&] {
      cblas_zherk(CblasColMajor, CblasUpper, CblasConjTrans, p, n, 1, a.data, leading(a), 0, out.data, p);
    });
  } else if (kernels_win(Tall::kGram, n, p, p)) {
    sum_over_rows(n, product_work(n, p, p / 2), flat(out), [&](Index first, Index count, double* sums) {
      kernels().cross(rows_of(a, first, count), rows_of(a, first, count), true, {sums, p, p, p});
    });
  } else {
    sum_by_blas(n, out, [&] {
      cblas_dsyrk(CblasColMajor, CblasUpper, CblasTrans, p, n, 1, a.data, leading(a), 0, out.data, p);
    });
  }
  mirror_upper(out);
}

template <class T>
void step_and_gram(ConstMatrix<T> x, double t, ConstMatrix<T> v, MatrixView<T> y, MatrixView<T> out) {
  const Index p = x.cols;
  const auto step_rows = [&](Index first, Index count) {
    for (Index j = 0; j < p; ++j) {
      kernels().combine(count * kDoublesIn<T>, 1, flat(x.block(first, j, count, 1)).data(), t,
                        flat(v.block(first, j, count, 1)).data(), flat(y.block(first, j, count, 1)).data());
    }
  };
  if constexpr (!kIsComplex<T>) {
    if (kernels_win(Tall::kGram, x.rows, p, p)) {
      sum_over_rows(x.rows, product_work(x.rows, p, p), flat(out), [&](Index first, Index count, double* sums) {
        for (Index row = first; row < first + count; row += kFusedRows) {
          const auto block = rows_of(y, row, std::min(kFusedRows, first + count - row));
          step_rows(row, block.rows);
          kernels().cross(block, block, true, {sums, p, p, p});
        }
      });
      return mirror_upper(out);
    }
  }
  step_rows(0, x.rows);
  gram(y, out);
}

template <class T>
void add_product(ConstMatrix<T> c, ConstMatrix<T> a, ConstMatrix<T> m, MatrixView<T> out) {
  if constexpr (!kIsComplex<T>) {
    if (kernels_win(Tall::kProduct, a.rows, a.cols, m.cols)) {
      return for_rows(a.rows, product_work(a.rows, a.cols, m.cols), [&](Index first, Index count) {
        kernels().multiply_add(rows_of(a, first, count), m, rows_of(c, first, count), false,
                               rows_of(out, first, count));
      });
    }
  }
  if (c.data != nullptr && c.data != out.data) assign(c, out);
  multiply(a, m, out, 1, c.data != nullptr ? 1 : 0);
}

template <class T>
void multiply_by_upper(MatrixView<T> a, ConstMatrix<T> r) {
  const lapack_int n = narrow(a.rows);
  const lapack_int p = narrow(a.cols);
  if constexpr (kIsComplex<T>) {
    const Complex one = 1;
    cblas_ztrmm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, p, &one, r.data, leading(r),
                a.data, leading(a));
  } else if (kernels_win(Tall::kTriangle, n, p, p)) {
    for_rows(n, product_work(n, p, p / 2), [&](Index first, Index count) {
      kernels().multiply_add(rows_of(a, first, count), r, {}, true, rows_of(a, first, count));
    });
  } else {
    cblas_dtrmm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, p, 1, r.data, leading(r), a.data,
                leading(a));
  }
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                                            \
  template void cross<T>(ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);                                \
  template void gram<T>(ConstMatrix<T>, MatrixView<T>);                                                 \
  template void step_and_gram<T>(ConstMatrix<T>, double, ConstMatrix<T>, MatrixView<T>, MatrixView<T>); \
  template void add_product<T>(ConstMatrix<T>, ConstMatrix<T>, ConstMatrix<T>, MatrixView<T>);          \
  template void multiply_by_upper<T>(MatrixView<T>, ConstMatrix<T>);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt
