#pragma once

#include "linalg/matrix.hpp"

// The velocity at x of a shortest geodesic to y, among matrices with orthonormal columns under the Euclidean metric.
namespace rmopt {

/// For square matrices, in closed form. False if they are real and their determinants differ.
template <class T>
[[nodiscard]] bool group_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

/// For tall ones, by an iteration. False unless it finds a geodesic that is provably shortest.
template <class T>
[[nodiscard]] bool stiefel_logarithm(ConstMatrix<T> x, ConstMatrix<T> y, MatrixView<T> v);

}  // namespace rmopt
