#pragma once

#include "support/span.hpp"

// Euclidean projections onto a simplex and an ℓ1 ball, in a few passes and without sorting. `y` is not empty, and `out`
// may be `y`. Each takes up to two arrays like y from the Scratch, and gives NaN if y is not finite.
namespace rmopt {

/// The θ with Σ max(yᵢ − θ, 0) = total, for total ≥ 0.
double simplex_threshold(ConstSpan y, double total);

/// Onto the x ≥ 0 with Σ xᵢ = total.
void project_onto_simplex(ConstSpan y, double total, Span out);

/// Onto the x with Σ |xᵢ| ≤ radius.
void project_onto_l1_ball(ConstSpan y, double radius, Span out);

}  // namespace rmopt
