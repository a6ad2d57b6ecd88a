#include "linalg/dense.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/lapack.hpp"

namespace rmopt {
namespace {

template <class T, class Update>
void for_entries(Operand<T> a, MatrixView<T> out, const Update& update) {
  for (Index j = 0; j < out.cols; ++j) {
    if (a.is_adjoint) {
      for (Index i = 0; i < out.rows; ++i) update(conjugate(a.matrix(j, i)), out(i, j));
    } else {
      for (Index i = 0; i < out.rows; ++i) update(a.matrix(i, j), out(i, j));
    }
  }
}

template <class T>
CBLAS_TRANSPOSE transposition(Operand<T> a) {
  if (!a.is_adjoint) return CblasNoTrans;
  return kIsComplex<T> ? CblasConjTrans : CblasTrans;
}

}  // namespace

template <class T>
void multiply(Factor<T> a, Factor<T> b, MatrixView<T> out, double alpha, double beta) {
  if (out.rows == 0 || out.cols == 0) return;
  if constexpr (kIsComplex<T>) {
    const Complex complex_alpha = alpha;
    const Complex complex_beta = beta;
    cblas_zgemm(CblasColMajor, transposition(a), transposition(b), narrow(out.rows), narrow(out.cols), narrow(a.cols()),
                &complex_alpha, a.matrix.data, leading(a.matrix), b.matrix.data, leading(b.matrix), &complex_beta,
                out.data, leading(out));
  } else if (out.cols == 1 && !b.is_adjoint && a.cols() > 0) {
    if (beta == 0) set_identity(out, 0);  // Some OpenBLAS kernels multiply by beta, which would keep a stale NaN.
    cblas_dgemv(CblasColMajor, transposition(a), narrow(a.matrix.rows), narrow(a.matrix.cols), alpha, a.matrix.data,
                leading(a.matrix), b.matrix.data, 1, beta, out.data, 1);
  } else {
    cblas_dgemm(CblasColMajor, transposition(a), transposition(b), narrow(out.rows), narrow(out.cols), narrow(a.cols()),
                alpha, a.matrix.data, leading(a.matrix), b.matrix.data, leading(b.matrix), beta, out.data,
                leading(out));
  }
}

template <class T>
void assign(Factor<T> a, MatrixView<T> out, double alpha) {
  for_entries(a, out, [alpha](T from, T& to) { to = alpha * from; });
}

template <class T>
void accumulate(Factor<T> a, MatrixView<T> out, double alpha) {
  for_entries(a, out, [alpha](T from, T& to) { to += alpha * from; });
}

template <class T>
void set_identity(MatrixView<T> a, double value) {
  for (Index j = 0; j < a.cols; ++j) std::fill_n(a.column(j).data(), a.rows, T{});
  add_to_diagonal(a, value);
}

template <class T>
void add_to_diagonal(MatrixView<T> a, double value) {
  for (Index i = 0; i < std::min(a.rows, a.cols); ++i) a(i, i) += value;
}

template <class T>
void symmetrise(MatrixView<T> a, double factor) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const T mean = 0.5 * factor * (a(i, j) + conjugate(a(j, i)));
      a(j, i) = conjugate(mean);
      a(i, j) = mean;
    }
  }
}

template <class T>
void skew_symmetrise(MatrixView<T> a) {
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i <= j; ++i) {
      const T half = 0.5 * (a(i, j) - conjugate(a(j, i)));
      a(j, i) = -conjugate(half);
      a(i, j) = half;
    }
  }
}

template <class T>
void scale_columns(MatrixView<T> a, ConstSpan factors) {
  for (Index j = 0; j < a.cols; ++j) {
    const double factor = factors[j];
    for (T& entry : a.column(j)) entry *= factor;
  }
}

template <class T>
double frobenius_norm(MatrixView<T> a, double shift) {
  double square = 0;
  for (Index j = 0; j < a.cols; ++j) {
    for (Index i = 0; i < a.rows; ++i) square += std::norm(i == j ? a(i, j) - shift : a(i, j));
  }
  return std::sqrt(square);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define RMOPT_INSTANTIATE(T)                                                      \
  template void multiply<T>(Factor<T>, Factor<T>, MatrixView<T>, double, double); \
  template void assign<T>(Factor<T>, MatrixView<T>, double);                      \
  template void accumulate<T>(Factor<T>, MatrixView<T>, double);                  \
  template void set_identity(MatrixView<T>, double);                              \
  template void add_to_diagonal(MatrixView<T>, double);                           \
  template void symmetrise(MatrixView<T>, double);                                \
  template void skew_symmetrise(MatrixView<T>);                                   \
  template void scale_columns(MatrixView<T>, ConstSpan);                          \
  template double frobenius_norm(MatrixView<T>, double);                          \
  template double frobenius_norm(MatrixView<const T>, double);
// NOLINTEND(bugprone-macro-parentheses)
RMOPT_INSTANTIATE(double)
RMOPT_INSTANTIATE(Complex)
#undef RMOPT_INSTANTIATE

}  // namespace rmopt
