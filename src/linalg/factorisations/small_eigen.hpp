#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// Up to this order LAPACK spends most of its time in calls and in scaling each rotation, and plain loops beat it.
inline constexpr Index kSmallEigenOrder = 48;

/// Overwrites a symmetric `a`, given whole, with its eigenvectors, in no order. False if it is not finite.
[[nodiscard]] bool small_eigen(MatrixView<double> a, Span values);

/// What to divide a matrix by, exactly, to keep its squares in range. Infinite if it is not finite.
double power_of_two_near_largest(MatrixView<const double> a);

/// A plane rotation of two columns: (x, y) = (c x + s y, c y − s x).
inline void rotate(double c, double s, Index size, double* __restrict x, double* __restrict y) {
  for (Index i = 0; i < size; ++i) {
    const double first = x[i];
    x[i] = c * first + s * y[i];
    y[i] = c * y[i] - s * first;
  }
}

}  // namespace rmopt
