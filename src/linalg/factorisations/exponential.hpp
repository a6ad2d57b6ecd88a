#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// Overwrites a square matrix with its exponential. False if that is not finite.
template <class T>
[[nodiscard]] bool matrix_exponential(MatrixView<T> a);

}  // namespace rmopt
