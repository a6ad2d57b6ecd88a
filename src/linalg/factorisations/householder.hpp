#pragma once

#include "linalg/matrix.hpp"

// A QR factorisation that never forms Q, for least squares. Temporaries come from the Workspace.
namespace rmopt {

/// Overwrites a finite `a` of any shape with the R of a = QR, and below that the reflections that make Q. `factors`
/// gets one number for each of them, min(rows, cols) in all.
void factor_by_reflections(MatrixView<double> a, Span factors);

/// b = Qᵀb.
void reflect(ConstMatrix<double> a, ConstSpan factors, Span b);

}  // namespace rmopt
