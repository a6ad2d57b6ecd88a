#pragma once

#include "parts/maps/map.hpp"
#include "problem/derivative_check.hpp"

namespace rmopt {

/// Compares a map with its linear model along a random curve of a manifold from `x`, or from a random point if `x` has
/// no data. If the Jacobian is given by products, it also compares them with each other.
DerivativeCheck check_jacobian(const MapPtr& map, const ManifoldPtr& manifold, ConstSpan x, std::uint64_t seed);

}  // namespace rmopt
