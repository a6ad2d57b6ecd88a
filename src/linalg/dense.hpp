#pragma once

#include "linalg/matrix.hpp"

// Arithmetic on general matrices of double or Complex, held whole by this rank.
namespace rmopt {

/// out = alpha a b + beta out, where either factor may be adjoint(…). `out` overlaps neither.
template <class T>
void multiply(Factor<T> a, Factor<T> b, MatrixView<T> out, double alpha = 1, double beta = 0);

/// out = alpha a.
template <class T>
void assign(Factor<T> a, MatrixView<T> out, double alpha = 1);

/// out += alpha a.
template <class T>
void accumulate(Factor<T> a, MatrixView<T> out, double alpha = 1);

/// a = value · I. It need not be square.
template <class T>
void set_identity(MatrixView<T> a, double value = 1);

template <class T>
void add_to_diagonal(MatrixView<T> a, double value);

/// a = factor (a + aᴴ) / 2, exactly Hermitian.
template <class T>
void symmetrise(MatrixView<T> a, double factor = 1);

/// a = (a − aᴴ) / 2.
template <class T>
void skew_symmetrise(MatrixView<T> a);

/// Multiplies column j by factors[j].
template <class T>
void scale_columns(MatrixView<T> a, ConstSpan factors);

/// ‖a − shift · I‖, in the Frobenius norm.
template <class T>
double frobenius_norm(MatrixView<T> a, double shift = 0);

}  // namespace rmopt
