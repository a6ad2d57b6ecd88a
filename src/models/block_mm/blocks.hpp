#pragma once

#include "problem/problem.hpp"

// The applications of Li, Balzano, Needell and Lyu. include/rmopt/models/blocks.h says what each minimises.
namespace rmopt {

/// Writes V, and its gradient unless that is empty. False where it has no value.
using Potential = std::function<bool(ConstSpan point, double& value, Span gradient)>;

/// A `node_count` of 0 is automatic.
Problem gaussian_inference(Index n, Index node_count, Potential potential);

/// `times` may be empty.
Problem subspace_tracking(ConstSpan data, Index rows, Index cols, Index count, ConstSpan times, Index rank);

Problem optimistic_likelihood(MatrixView<const double> samples, ConstSpan mean, ConstSpan covariance,
                              double mean_radius, double covariance_radius);

/// The values are those of the C API; a positive one is a rank.
inline constexpr Index kEuclideanFactor = 0;
inline constexpr Index kStiefelFactor = -1;
inline constexpr Index kNonnegativeFactor = -3;

/// The entries of a tensor with these sizes. Throws if there can be no such tensor.
Index tensor_size(BasicSpan<const Index> sizes);

/// `mask` and `factors` may be empty.
Problem cp_decomposition(ConstSpan tensor, ConstSpan mask, BasicSpan<const Index> sizes, Index rank,
                         BasicSpan<const Index> factors);

Problem robust_pca(MatrixView<const double> data, Index rank, double threshold);

}  // namespace rmopt
