#pragma once

#include "linalg/matrix.hpp"

// Inverses of the Stiefel retractions: each writes the tangent at x that leads to y, or is false if there is none.
namespace rmopt {

template <class T>
[[nodiscard]] bool inverse_qr(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

template <class T>
[[nodiscard]] bool inverse_polar(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

template <class T>
[[nodiscard]] bool inverse_cayley(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

// They and their derivatives come down to an equation (MK + KᴴMᴴ) / 2 = C, with M = XᴴY and a Hermitian C. These
// overwrite C with K, or are false if M is not that of a step of the retraction.

/// The polar retraction's K is Hermitian. The adjoint of this map is the same with Mᴴ.
template <class T>
[[nodiscard]] bool solve_for_hermitian(Factor<T> m, MatrixView<T> c);

/// The QR retraction's K is upper triangular, with a real diagonal.
template <class T>
[[nodiscard]] bool solve_for_triangle(ConstMatrix<T> m, MatrixView<T> c);

/// The adjoint of that map, which takes any square matrix to a Hermitian one.
template <class T>
[[nodiscard]] bool solve_for_triangle_adjoint(ConstMatrix<T> m, MatrixView<T> c);

}  // namespace rmopt
