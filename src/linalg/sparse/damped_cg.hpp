#pragma once

#include "support/constants.hpp"
#include "support/function_ref.hpp"
#include "support/span.hpp"

namespace rmopt {

using LinearFunction = FunctionRef<void(ConstSpan in, Span out)>;

/// A preconditioner M = LLᵀ, as its two halves. The first alone measures a residual, so the last iteration of a solve
/// saves the second.
struct SplitPreconditioner {
  LinearFunction first;            ///< out = L⁻¹ in.
  FunctionRef<void(Span)> second;  ///< x = L⁻ᵀx.
};

/// When conjugate gradients end. A residual r is measured as √(r · M⁻¹r), where M is the preconditioner.
struct CgLimits {
  double relative_residual;
  /// The rounding in the right-hand side. A singular system may have no solution to better than that.
  double least_residual;
  Index max_iterations;
  /// They also end at the first iterate whose entries, times these scales, have a norm above the radius.
  double radius = kInfinity;
  ConstSpan scales = {};
};

struct CgOutcome {
  Index iterations = 0;
  bool is_solved = false;
  bool is_outside = false;
};

/// The entry of a damping, or of scales, that holds its unknown at 0.
inline constexpr double kHeld = kInfinity;

/// The norm of the entries scales[j] · x[j], without those that are held.
double scaled_norm(ConstSpan scales, ConstSpan x);

/// Solves (H + diag(damping)) x = b from x = 0, for a positive semidefinite H, in the unknowns that are not held. It
/// takes three arrays like x from the Scratch.
CgOutcome solve_damped(LinearFunction product, ConstSpan damping, const SplitPreconditioner& preconditioner,
                       ConstSpan b, const CgLimits& limits, Span x);

/// The same with the diagonal of the matrix as its preconditioner, given that of H.
CgOutcome solve_damped(LinearFunction product, ConstSpan damping, ConstSpan diagonal, ConstSpan b,
                       const CgLimits& limits, Span x);

/// In exact arithmetic n iterations would do. Rounding multiplies them where a diagonal preconditioner leaves the
/// matrix ill-conditioned.
inline Index most_cg_iterations(Index n) { return 20 * n + 100; }

}  // namespace rmopt
