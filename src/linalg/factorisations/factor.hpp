#pragma once

#include "linalg/matrix.hpp"

// Factorisations of matrices of double or Complex, held whole by this rank. Temporaries come from the Workspace. Each
// returns false if its input is not finite or it has no answer, and so LAPACK never prints a complaint.
namespace rmopt {

/// Overwrites a Hermitian `a`, read from its upper triangle, with the upper triangular R of a = RᴴR.
template <class T>
[[nodiscard]] bool cholesky(MatrixView<T> a);

/// The same with R⁻¹ in place of R. It is quicker, and loses more digits if `a` is ill-conditioned.
template <class T>
[[nodiscard]] bool inverse_cholesky(MatrixView<T> a);

/// Inverts an upper triangular matrix that has zeros below its diagonal, and none on it.
template <class T>
void invert_upper(MatrixView<T> r);

enum class Side { kLeft, kRight };

/// b = r⁻¹ b or b r⁻¹, where r is an upper triangular matrix or adjoint(…) of one.
template <class T>
void solve_upper(Side side, Factor<T> r, MatrixView<T> b);

/// b = a⁻¹ b. Destroys `a`.
template <class T>
[[nodiscard]] bool solve(MatrixView<T> a, MatrixView<T> b);

/// Overwrites a Hermitian `a`, read from its upper triangle, with its eigenvectors. The values ascend.
template <class T>
[[nodiscard]] bool eigendecompose(MatrixView<T> a, Span values);

/// The thin SVD a = u diag(values) vh, with descending values. Destroys `a`. If `u` has no data, only the values are
/// computed.
template <class T>
[[nodiscard]] bool svd(MatrixView<T> a, MatrixView<T> u, Span values, MatrixView<T> vh);

/// Overwrites `a`, which has at least as many rows as columns, with the Q of a = QR, by Householder reflections. R has
/// a real diagonal with no negative entry, and goes to `r` if that has data.
template <class T>
[[nodiscard]] bool householder_qr(MatrixView<T> a, MatrixView<T> r = {});

}  // namespace rmopt
