#include "models/block_mm/cp_masked.hpp"

#include <algorithm>

#include "linalg/dense.hpp"
#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

// The gradient of a factor is twice its correlation with the residual.
double masked_cost(const CpTensor& tensor, ConstSpan x, Span gradient) {
  Scratch scratch;
  const auto residual = scratch.matrix(tensor.side_sizes[0], tensor.side_sizes[1]);
  CpContractions contractions(tensor, flat(residual), scratch.vector(CpContractions::storage_size(tensor)));
  contractions.move_to(x);
  multiply(contractions.khatri_rao(0), adjoint(contractions.khatri_rao(1)), residual);
  for (Index k = 0; k < tensor.entries.size(); ++k) {
    residual.data[k] = tensor.mask[k] * residual.data[k] - tensor.entries[k];
  }
  for (Index mode = 0; !gradient.empty() && mode < tensor.order(); ++mode) {
    scale(2, flat(contractions.correlation(mode)), flat(tensor.factor(gradient, mode)));
  }
  return squared_norm(flat(residual));
}

// Column r of every row's matrix is the correlation of the mask with the factors, each times its own column r.
void masked_normal_matrices(const CpTensor& tensor, ConstSpan x, Index mode, MatrixView<double> out) {
  const Index rank = tensor.rank;
  Scratch scratch;
  const Span products = scratch.vector(x.size());
  CpContractions contractions(tensor, tensor.mask, scratch.vector(CpContractions::storage_size(tensor)));
  for (Index r = 0; r < rank; ++r) {
    copy(x, products);
    for (Index other = 0; other < tensor.order(); ++other) {
      const auto factor = tensor.factor(products, other);
      const ConstSpan column = x.part(tensor.offsets[other] + r * factor.rows, factor.rows);
      for (Index s = 0; s < rank; ++s) {
        for (Index i = 0; i < factor.rows; ++i) factor(i, s) *= column[i];
      }
    }
    contractions.move_to(products);
    const auto sums = contractions.correlation(mode);
    for (Index i = 0; i < sums.rows; ++i) {
      for (Index s = 0; s < rank; ++s) out(s, i * rank + r) = sums(i, s);
    }
  }
}

Index masked_scratch_size(const CpTensor& tensor) {
  const Index longest = *std::max_element(tensor.sizes.begin(), tensor.sizes.end());
  return padded(tensor.entries.size()) + padded(tensor.offsets.back()) + padded(longest * tensor.rank * tensor.rank);
}

}  // namespace rmopt
