#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// Σ wᵢ dist(x, pᵢ)² / (2 Σ wᵢ), for `points` that lie end to end. Empty `weights` are equal ones.
Problem frechet_mean(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights);

}  // namespace rmopt
