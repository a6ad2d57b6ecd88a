#pragma once

#include "linalg/matrix.hpp"

// Derivatives of the factors of orthonormal.hpp, at a tall matrix `a` and along `u`. Each is false if `a` is not finite
// or has lost rank. `out` overlaps no input.
namespace rmopt {

/// As a map of `u` it is its own adjoint.
template <class T>
[[nodiscard]] bool polar_derivative(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out);

template <class T>
[[nodiscard]] bool qr_derivative(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out);

template <class T>
[[nodiscard]] bool qr_derivative_adjoint(ConstMatrix<T> a, ConstMatrix<T> u, MatrixView<T> out);

}  // namespace rmopt
