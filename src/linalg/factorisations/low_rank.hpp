#pragma once

#include "linalg/complex.hpp"
#include "linalg/matrix.hpp"
#include "support/constants.hpp"

// Thin factorisations of matrices of low or doubtful rank. Each returns false if its input is not finite.
namespace rmopt {

/// left · diag(values) · rightᵀ, with orthonormal columns and descending values.
template <class T>
struct BasicThinSvd {
  MatrixView<T> left;
  BasicSpan<T> values;
  MatrixView<T> right;
};

using ThinSvd = BasicThinSvd<double>;

/// The leading triplets of `a`, as many as `out` has room for.
[[nodiscard]] bool truncated_svd(MatrixView<const double> a, ThinSvd out);

/// The same for a bᵀ, which is formed only if it is no larger than its factors. Destroys both.
[[nodiscard]] bool truncated_svd_of_product(MatrixView<double> a, MatrixView<double> b, ThinSvd out);

/// Whether these singular values, in any order, are all clear of the rounding in the largest.
bool is_full_rank(ConstSpan singular_values);

/// Whether a square or tall matrix has full rank in that sense.
bool is_full_rank(MatrixView<const double> a);
bool is_full_rank(MatrixView<const Complex> a);

/// Replaces the singular vectors from `first` on, whose values are lost in rounding, by fixed ones in general position.
/// LAPACK's would lie along the axes, where a structured cost can have no slope although it is not at a minimum.
template <class T>
[[nodiscard]] bool scatter_lost_vectors(MatrixView<T> vectors, Index first);

/// Relative to the largest, the least singular value that is safely clear of rounding.
inline constexpr double kClearOfRounding = 64 * kEpsilon;

/// Gives `right_singular_pairs` of `a`, after raising any singular value that is lost in rounding to `level` times the
/// largest, or if `a` is zero, times `fallback_size`.
template <class T>
[[nodiscard]] bool raise_to_full_rank(MatrixView<T> a, double level, double fallback_size, MatrixView<T> vectors,
                                      Span values);

}  // namespace rmopt
