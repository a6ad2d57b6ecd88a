#pragma once

#include "linalg/matrix.hpp"

// Spectral decompositions of real matrices for those who go on to apply a function to the spectrum, and so need no
// order in it. Each returns false if its input is not finite.
namespace rmopt {

/// Overwrites a symmetric `a`, given whole, with its eigenvectors. On a small matrix it is several times faster than
/// `eigendecompose`.
[[nodiscard]] bool diagonalise(MatrixView<double> a, Span values);

/// The singular values and right singular vectors of a square or tall `a`. A value's error is about ε times the
/// largest, where the eigenvalues of aᵀa would have only half of those digits.
[[nodiscard]] bool right_singular_pairs(MatrixView<const double> a, MatrixView<double> vectors, Span values);

/// For upper triangular `factors` R, like `w`, and C = R w: sum += weight · log(CᵀC), and the squared norm of that
/// logarithm goes to `squares`. It takes several small matrices at once, and leaves out any that is large, nearly
/// singular or nearly I, with a square of −1.
void add_gram_logarithms(BasicSpan<const double* const> factors, MatrixView<const double> w, ConstSpan weights,
                         MatrixView<double> sum, Span squares);

/// out = vectors · diag(values) · vectorsᵀ, exactly symmetric.
void compose_symmetric(MatrixView<const double> vectors, ConstSpan values, MatrixView<double> out);

/// out = fᵀ a f for a symmetric `a`, exactly symmetric. `f` is square, or adjoint(…) of a square. `out` may be `a`.
void congruence(Factor<double> f, MatrixView<const double> a, MatrixView<double> out);

}  // namespace rmopt
