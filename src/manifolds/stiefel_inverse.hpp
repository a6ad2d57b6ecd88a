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

}  // namespace rmopt
