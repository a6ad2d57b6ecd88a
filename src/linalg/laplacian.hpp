#pragma once

#include "linalg/matrix.hpp"

// The one-dimensional Laplacian L = tridiag(−1, 2, −1), in time linear in the size.
namespace rmopt {

/// out = factor · L⁻¹ b. `out` is not `b`.
void solve_laplacian(ConstSpan b, double factor, Span out);

/// out = (L + diag(potential)) x. Returns x · out.
double apply_schrodinger(ConstSpan potential, MatrixView<const double> x, MatrixView<double> out);

}  // namespace rmopt
