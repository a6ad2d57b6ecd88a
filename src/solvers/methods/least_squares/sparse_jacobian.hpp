#pragma once

#include <vector>

#include "linalg/sparse/panel_matrix.hpp"
#include "problem/sum_of_losses.hpp"
#include "solvers/methods/least_squares/tangent_basis.hpp"

namespace rmopt {

/// The Jacobians of all residuals, pulled back to coordinates as one sparse matrix. A curved factor is one node of it,
/// or two if it is wide and has a cut, and so is each entry of a plain one.
class SparseJacobian {
 public:
  /// No map may be given by products.
  SparseJacobian(const SumOfLosses& losses, const TangentBasis& basis, Index point_size);

  const PanelMatrix& matrix() const { return matrix_; }

  /// Reads the latest Jacobians, and multiplies each row by its weight. The basis must be at their point.
  void load(const SumOfLosses& losses, const TangentBasis& basis, ConstSpan row_weights);

 private:
  /// How one entry of the point's array acts on the matrix.
  struct Source {
    Index basis_row;  ///< Among the values of the basis, or −1 if the entry is a coordinate itself.
    std::int32_t node;
    std::int32_t width;
  };

  std::vector<std::int32_t> list_nodes(const TangentBasis& basis, Index point_size);
  void add_rows(const ResidualEntry& entry, std::vector<Index>& offsets);

  std::vector<Source> sources_;
  PanelMatrix matrix_;
  /// For each entry of each Euclidean Jacobian, where its node's values in its row begin. The first entry to reach
  /// them has the complement of that, and overwrites them, which saves a pass that clears the matrix.
  std::vector<std::int32_t> targets_;
};

}  // namespace rmopt
