#pragma once

#include "linalg/matrix.hpp"

// Products of a large real matrix with a thin one. BLAS first packs the large one, which costs about as much as the
// product; these hand it to the library's kernels a panel at a time, and leave wider factors to BLAS.
namespace rmopt {

/// out = a thin, where `a` may be adjoint(…).
void multiply_by_thin(Operand<double> a, MatrixView<const double> thin, MatrixView<double> out);

/// ‖a − left rightᵀ‖², without forming that matrix.
double squared_misfit(MatrixView<const double> a, MatrixView<const double> left, MatrixView<const double> right);

/// The Scratch that it takes.
Index misfit_scratch_size(Index cols, Index rank);

}  // namespace rmopt
