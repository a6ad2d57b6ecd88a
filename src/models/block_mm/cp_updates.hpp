#pragma once

#include "linalg/matrix.hpp"

namespace rmopt {

/// Li et al., (42), for some rows U of one factor: the least tr(U G Uᵀ) − 2 M·U + λ/2 |U − U₀|².
struct FactorSubproblem {
  MatrixView<const double> normal;       ///< G.
  MatrixView<const double> correlation;  ///< M.
  MatrixView<const double> last;         ///< U₀.
  double lambda = 0;

  /// Over all matrices, or with a positive `rank`, over those of that rank. False if the data overflow.
  [[nodiscard]] bool solve(Index rank, MatrixView<double> out) const;

  /// Lowers it over the nonnegative matrices, by minimising over one column after another (HALS).
  void lower_nonnegative(MatrixView<double> out) const;
};

/// Overwrites a normal matrix G with the R of RᵀR = G + shift, after raising its diagonal by the share `damping`.
[[nodiscard]] bool factorise_normal_matrix(MatrixView<double> normal, double shift, double damping);

}  // namespace rmopt
