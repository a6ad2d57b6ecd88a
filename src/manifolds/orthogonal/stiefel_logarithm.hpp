#pragma once

#include "linalg/matrix.hpp"

// The velocity at x of a geodesic to y, among matrices with orthonormal columns under the Euclidean metric.
namespace rmopt {

/// For square matrices, a shortest one, in closed form. False if they are real and their determinants differ.
template <class T>
[[nodiscard]] bool group_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

/// For tall ones, by an iteration. It is a shortest one if its spectral norm is at most π, and otherwise the
/// shortest that was found from either end. False if none was.
template <class T>
[[nodiscard]] bool stiefel_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

}  // namespace rmopt
