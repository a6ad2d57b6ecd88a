#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// The points u with lower ≤ Nᵀu ≤ upper, for a small dense N. A row whose bounds are equal is an equation.
struct Polyhedron {
  MatrixView<const double> normals;
  ConstSpan lower;
  ConstSpan upper;
  /// The rounding in each row's bounds. Rows that contradict each other by no more than that count as met.
  ConstSpan rounding;

  /// Writes the point nearest to `target`, and the multipliers λ with point − target + Nλ = 0. False if it is empty.
  [[nodiscard]] bool project(ConstSpan target, Span point, Span multipliers) const;
};

}  // namespace rmopt
