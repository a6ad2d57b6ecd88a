#pragma once

#include "linalg/vector.hpp"
#include "problem/differences.hpp"
#include "solvers/steps/newton/learnt_scaling.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// The direction of the most negative curvature that was seen, if any, scaled to move the point by its size.
struct Escape {
  Span direction;
  double curvature = 0;
};

/// What a solve of the Newton system found. Negative curvature counts by its size, so the step always leads down.
struct NewtonStep {
  /// A step of 0, which is unfinished.
  NewtonStep(Index size, Scratch& scratch) : step(scratch.vector(size)), escape{scratch.vector(size)} { fill(step, 0); }

  /// Its coordinates.
  Span step;
  Escape escape;
  /// Whether it is the whole step. An unfinished one is only a lower bound.
  bool is_finished = false;
  /// Whether it used up its products before it could tell anything, or get far.
  bool ran_out = false;
  /// Whether the gradient is nothing but rounding.
  bool is_rounding = false;
  /// The decrease of the cost that it predicts, from the slopes that are more than rounding.
  double decrease = 0;
  /// The part of the gradient that it leaves unexplained.
  double residual = 0;
  /// The error that this part stands for if it lies along the softest direction that the run has seen.
  double hidden_error = 0;
  /// Whether some direction is so soft that its curvature may change from here to the end of a short step, as it does
  /// between the side of a curved valley and its floor.
  bool is_delicate = false;
};

/// Measures the whole Hessian, with a product for each dimension and another for each direction that is nearly flat.
/// Leaves its inverse in `scaling`. With `differences` it samples the rounding along those directions, if need be.
void solve_directly(NewtonSystem& system, Differences* differences, LearntScaling& scaling, NewtonStep& result);

/// Measures the Hessian likewise, on the directions normal to the orthonormal columns of `held`, for its escape alone.
void find_escape(NewtonSystem& system, ConstMatrix<double> held, Escape& escape);

using Precondition = FunctionRef<void(ConstSpan residual, Span out)>;

/// How far conjugate gradients go.
struct SolveLimits {
  /// What is left of the error once the solve counts as finished.
  double remainder = 0;
  /// The longest move that the run has lately made for a gradient of norm 1, and the hidden error to allow.
  double softness = 0;
  double hidden_error = 0;
  /// An error beyond this shows that x is no solution.
  double largest_error = 0;
  /// The most products while the step is that short, and once it is not.
  Index products = 0;
  Index products_after_failure = 0;
};

void solve_iteratively(NewtonSystem& system, Precondition precondition, const SolveLimits& limits, NewtonStep& result);

/// Looks for negative curvature from a random direction, by at most this many products.
void look_for_escape(NewtonSystem& system, Index products, Escape& escape);

}  // namespace rmopt
