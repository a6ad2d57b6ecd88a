#pragma once

#include "linalg/matrix.hpp"

// Products of tall, thin matrices of double or Complex, whose rows may be split over threads and ranks. The small
// matrices are whole on every rank, and a small output has its columns end to end.
namespace rmopt {

/// out = aᴴb.
template <class T>
void cross(ConstMatrix<T> a, ConstMatrix<T> b, MatrixView<T> out);

/// out = aᴴa.
template <class T>
void gram(ConstMatrix<T> a, MatrixView<T> out);

/// y = x + t v and out = yᴴy, in one pass. `y` may be `x` or `v`.
template <class T>
void step_and_gram(ConstMatrix<T> x, double t, ConstMatrix<T> v, MatrixView<T> y, MatrixView<T> out);

/// out = c + a m. `out` may be `c` but not `a`.
template <class T>
void add_product(ConstMatrix<T> c, ConstMatrix<T> a, ConstMatrix<T> m, MatrixView<T> out);

/// out = a m. `out` is not `a`.
template <class T>
void tall_product(ConstMatrix<T> a, ConstMatrix<T> m, MatrixView<T> out) {
  add_product<T>({}, a, m, out);
}

/// a = a r, where r has zeros below its diagonal.
template <class T>
void multiply_by_upper(MatrixView<T> a, ConstMatrix<T> r);

/// out = diag(a bᵀ).
void row_products(MatrixView<const double> a, MatrixView<const double> b, Span out);

enum class Tall { kCross, kGram, kProduct, kTriangle };

/// Whether the library's own kernels, rather than BLAS, form a real product whose factors have these rows and columns.
bool kernels_win(Tall product, Index rows, Index left, Index right);

}  // namespace rmopt
