#pragma once

#include <cmath>

#include "linalg/matrix.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

/// An orthonormal basis of the range of an orthogonal projector, which it destroys, in the first columns of `room`.
/// Cholesky's method with pivots keeps the axes apart wherever it can, since each may have a unit of its own.
inline MatrixView<double> basis_of_projector(MatrixView<double> projector, MatrixView<double> room) {
  // What is left of an axis after the earlier ones is rounding if its square is below this.
  constexpr double kSpentAxis = 1e-8;
  for (Index k = 0; k < room.cols; ++k) {
    Index pivot = 0;
    for (Index j = 1; j < room.rows; ++j) pivot = projector(j, j) > projector(pivot, pivot) ? j : pivot;
    if (!(projector(pivot, pivot) > kSpentAxis)) return room.columns(0, k);
    scale(1 / std::sqrt(projector(pivot, pivot)), projector.column(pivot), room.column(k));
    for (Index j = 0; j < room.rows; ++j) add_scaled(-room(j, k), room.column(k), projector.column(j));
  }
  return room;
}

}  // namespace rmopt
