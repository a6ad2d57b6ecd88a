#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// Overwrites a square matrix, symmetric or not, with the inverse of its principal square root. False if it has none:
/// it has an eigenvalue on or very near the negative real axis.
[[nodiscard]] bool inverse_square_root(MatrixView<double> a);

}  // namespace rmopt
