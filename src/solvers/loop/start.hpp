#pragma once

#include "problem/objective.hpp"

namespace rmopt {

/// Writes a feasible start: the user's array, or without one the problem's own start or a seeded random point.
void place_start(const Problem& problem, ConstSpan array, std::uint64_t seed, Iterate& x);

/// Evaluates a start, or throws an error that says why it cannot be.
void evaluate_start(Objective& objective, Iterate& x);

/// The power of two by which to multiply the cost so that squares of gradients near x stay in range; usually 1.
double safe_scale(const Manifold& manifold, const Iterate& x);

}  // namespace rmopt
