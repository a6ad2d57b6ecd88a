#pragma once

#include <optional>

#include "problem/problem.hpp"

// Each checks its arguments; include/rmopt/models/recovery.h has the formulas.
namespace rmopt {

/// He et al., (1.3). `vectors` is m × measurements.size().
Problem quadratic_sensing(ConstSpan vectors, Index m, ConstSpan measurements, Index r);

/// He et al., Section 1.1. Without `prior_counts`, the prior is automatic.
Problem poisson_completion(Index rows, Index cols, Index rank, BasicSpan<const Index> row_indices,
                           BasicSpan<const Index> col_indices, ConstSpan counts, std::optional<double> prior_counts);

/// `data` is samples × n.
Problem sparse_pca(ConstSpan data, Index samples, Index n, Index p, double weight);
Problem sparse_pca_of_covariance(ConstSpan covariance, Index n, Index p, double weight);

}  // namespace rmopt
