#pragma once

#include "models/block_mm/cp_contractions.hpp"

// The cost of a CP decomposition over the observed entries alone. `tensor` has a mask, and x holds the factors.
namespace rmopt {

/// Returns the cost, and writes the gradient unless that is empty.
double masked_cost(const CpTensor& tensor, ConstSpan x, Span gradient);

/// Each row of a factor sees other entries, and so has a normal matrix of its own. Writes them side by side.
void masked_normal_matrices(const CpTensor& tensor, ConstSpan x, Index mode, MatrixView<double> out);

/// The Scratch that these functions take, and room for the normal matrices.
Index masked_scratch_size(const CpTensor& tensor);

}  // namespace rmopt
