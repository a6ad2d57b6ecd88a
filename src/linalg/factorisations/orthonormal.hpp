#pragma once

#include "linalg/matrix.hpp"

// Orthonormal factors of a tall matrix whose rows may be split over threads and ranks. Each is orthonormal to rounding
// however ill-conditioned the input, and false only if that is not finite or, over ranks, has lost rank altogether.
namespace rmopt {

/// Overwrites `a` with the Q of a = QR, where R has a positive diagonal.
template <class T>
[[nodiscard]] bool orthonormalise(MatrixView<T> a);

/// y = the Q of x + t v, in two passes when the step is of ordinary length.
template <class T>
[[nodiscard]] bool orthonormal_step(ConstMatrix<T> x, double t, ConstMatrix<T> v, MatrixView<T> y);

/// out = the nearest matrix to `a` with orthonormal columns. `out` is not `a`.
template <class T>
[[nodiscard]] bool polar_factor(ConstMatrix<T> a, MatrixView<T> out);

/// ‖aᴴa − I‖.
template <class T>
double orthonormality_error(ConstMatrix<T> a);

}  // namespace rmopt
