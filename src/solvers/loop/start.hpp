#pragma once

#include "problem/objective.hpp"

namespace rmopt {

/// Writes a feasible start: the user's array, or without one the problem's own start or a seeded random point.
void place_start(const Problem& problem, ConstSpan array, std::uint64_t seed, Iterate& x);

/// Evaluates a start, or throws an error that says why it cannot be.
void evaluate_start(Objective& objective, Iterate& x);

/// The power of two by which to multiply the cost so that squares of gradients near x stay in range; usually 1.
double safe_scale(const Manifold& manifold, const Iterate& x);

/// Scales an evaluated, seeded start on a curved cone, such as the matrices of a given rank, to the size that the cost
/// suggests. `spare` is overwritten.
void fit_scale_of_start(Objective& objective, Iterate& x, Iterate& spare);

/// Refuses a cost that changes with the basis in which an evaluated point of a quotient is held. `spare` is
/// overwritten.
void require_invariance(Objective& objective, const Iterate& x, Iterate& spare);

/// Whether a factor falls into two components that a change of sign in one column swaps.
bool has_two_components(const Manifold& manifold, ConstSpan x);
/// Makes that change in each such factor for which `pattern` has a bit.
void swap_components(const Manifold& manifold, std::uint64_t pattern, MutablePoint x);

}  // namespace rmopt
