#pragma once

#include "linalg/matrix.hpp"

// Products along one mode of a real, column-major tensor.
namespace rmopt {

/// Reads a tensor as `before` × `length` × `after`, with the mode of interest in the middle.
struct Mode {
  Index before;
  Index length;
  Index after;
};

/// Multiplies each fibre of `tensor` along the mode by the square matrix `m`, and adds `beta` times `out`, which does
/// not overlap it.
void multiply_mode(Mode mode, Operand<double> m, ConstSpan tensor, Span out, double beta = 0);

/// The same in place.
void transform_mode(Mode mode, Operand<double> m, Span tensor);

/// Writes the fibres along the mode as the rows of `out`.
void unfold(Mode mode, ConstSpan tensor, MatrixView<double> out);

/// out += AᵀB, where A and B are the unfoldings of `a` and `b`.
void add_mode_cross(Mode mode, ConstSpan a, ConstSpan b, MatrixView<double> out);

}  // namespace rmopt
