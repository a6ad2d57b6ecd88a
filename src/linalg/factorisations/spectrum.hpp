#pragma once

#include "linalg/complex.hpp"
#include "linalg/matrix.hpp"

// Spectral decompositions of real or complex matrices for those who go on to apply a function to the spectrum, and so
// need no order in it. Each returns false if its input is not finite.
namespace rmopt {

/// Overwrites a symmetric `a`, given whole, with its eigenvectors. On a small matrix it is several times faster than
/// `eigendecompose`.
[[nodiscard]] bool diagonalise(MatrixView<double> a, Span values);
[[nodiscard]] bool diagonalise(MatrixView<Complex> a, Span values);

/// The singular values and right singular vectors of a square or tall `a`. A value's error is about ε times the
/// largest, where the eigenvalues of aᵀa would have only half of those digits.
[[nodiscard]] bool right_singular_pairs(MatrixView<const double> a, MatrixView<double> vectors, Span values);
[[nodiscard]] bool right_singular_pairs(MatrixView<const Complex> a, MatrixView<Complex> vectors, Span values);

/// Up to this order `add_gram_logarithms` beats LAPACK on one matrix at a time. Here the two cost about the same.
inline constexpr Index kLargestBatchedOrder = 160;

/// For upper triangular `factors` R, like `w`, and C = R w: sum += weight · log(CᵀC), and the squared norm of that
/// logarithm goes to `squares`. It takes several small matrices at once, and leaves out any that is large, nearly
/// singular or nearly I, with a square of −1.
void add_gram_logarithms(BasicSpan<const double* const> factors, MatrixView<const double> w, ConstSpan weights,
                         MatrixView<double> sum, Span squares);

/// out = vectors · diag(values) · vectorsᴴ, exactly Hermitian.
template <class T>
void compose_symmetric(ConstMatrix<T> vectors, ConstSpan values, MatrixView<T> out);

/// out = fᴴ a f for a Hermitian `a`, exactly Hermitian. `f` is square, or adjoint(…) of a square. `out` may be `a`.
template <class T>
void congruence(Factor<T> f, ConstMatrix<T> a, MatrixView<T> out);

}  // namespace rmopt
