#pragma once

#include "linalg/matrix.hpp"

// Square orthogonal and unitary matrices, held whole by this rank.
namespace rmopt {

/// Overwrites Q − I, for an orthogonal or unitary Q, with a skew logarithm of Q of least norm. Starting from the
/// difference keeps the digits of small angles. False if Q is real with determinant −1, or not finite.
template <class T>
[[nodiscard]] bool unitary_logarithm(MatrixView<T> difference);

/// 1 or −1; 0 if `a` is singular or not finite.
int determinant_sign(MatrixView<const double> a);

}  // namespace rmopt
