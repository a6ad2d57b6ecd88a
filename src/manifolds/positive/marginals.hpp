#pragma once

#include "linalg/matrix.hpp"

// Matrices with no negative entry whose rows and columns must have given sums. Each problem here has a multiplier for
// every row and every column. Those of the columns have a closed form, which leaves a system of the order of the rows,
// so the matrices should be no taller than they are wide.
namespace rmopt {

/// Both are positive, and have the same total.
struct Marginals {
  ConstSpan rows;
  ConstSpan cols;
};

/// The Cholesky factor of that system, for a matrix of `weights` in which no column is 0.
[[nodiscard]] bool factor_marginal_system(MatrixView<const double> weights, MatrixView<double> factor);

/// a −= weights ∘ (α1ᵀ + 1βᵀ), so that its rows and columns sum to 0.
void cancel_marginals(MatrixView<const double> weights, MatrixView<const double> factor, MatrixView<double> a);

/// Scales the rows and columns of a positive matrix until they have their sums. False if that takes too long.
[[nodiscard]] bool scale_to_marginals(Marginals marginals, MatrixView<double> x);

/// The nearest such matrix to `a`, in the Euclidean norm. False if none was found.
[[nodiscard]] bool project_onto_marginals(Marginals marginals, MatrixView<const double> a, MatrixView<double> x);

}  // namespace rmopt
