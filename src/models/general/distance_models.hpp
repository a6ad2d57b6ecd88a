#pragma once

#include "problem/problem.hpp"

// Models that are sums of distances. Empty `weights` are equal.
namespace rmopt {

/// The weighted mean of the distances to `points`, which lie end to end.
Problem geodesic_median(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights);

/// Σ wᵢ dist(xᵢ, dataᵢ)^power / power + variation_weight Σ dist(xᵢ, xⱼ), over the neighbours of a column-major grid.
Problem total_variation(const ManifoldPtr& manifold, ConstSpan data, BasicSpan<const Index> grid, ConstSpan weights,
                        double variation_weight, Index power);

}  // namespace rmopt
