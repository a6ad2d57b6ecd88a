#pragma once

#include <optional>

#include "solvers/steps/newton/newton_step.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {

/// Solves the Newton systems of one run, directly or by conjugate gradients, and keeps what they show of its scaling.
class NewtonSolver {
 public:
  /// What a solve is for, and what it may cost.
  struct Budget {
    /// Of the run so far.
    Index calls = 0;
    /// The relative error that matters.
    double tolerance = 0;
    /// The longest move that the run has lately made for a gradient of norm 1.
    double softness = 0;
    /// An iterative solve gives up once its error is larger than this.
    double largest_error = kInfinity;
    /// Whether a step that is too long will be taken, and so is worth improving.
    bool is_taken = false;
    /// Whether the run has no other way on.
    bool is_last_resort = false;
    /// The method's own, or null.
    Preconditioner* preconditioner = nullptr;
  };

  NewtonSolver(Objective& objective, Differences& differences);

  Index scratch_size() const;
  void reset(Point x);
  /// Shows it an iterate, from which it learns the sizes of the entries.
  void observe(Point x) { reach_.observe(manifold_, x); }

  const Reach& reach() const { return reach_; }
  const Edges& edges() const { return edges_; }
  const LearntScaling& scaling() const { return scaling_; }
  /// Null without terms and sets. It describes the latest system.
  const FreeDirections* free_directions() const { return free_ ? &*free_ : nullptr; }

  NewtonSystem system_at(const Iterate& x, Iterate& probe, Scratch& scratch);
  NewtonStep solve(NewtonSystem& system, const Budget& budget, Scratch& scratch);
  /// The step of a single product, which is a lower bound on the whole.
  NewtonStep glance(NewtonSystem& system, Scratch& scratch) const;
  /// For a large problem that is slow.
  void learn_scaling(NewtonSystem& system, Preconditioner* own);

  /// Applies the preconditioner of the last solve.
  void precondition(const NewtonSystem& system, const Budget& budget, ConstSpan residual, Span out);

  /// Tells it that the last solve has been used. One that ran out of calls makes the next try something else.
  void commit(const NewtonStep& newton) { was_undecided_ = newton.ran_out; }

 private:
  Objective& objective_;
  Differences& differences_;
  const Manifold& manifold_;
  Reach reach_;
  Edges edges_;
  std::optional<FreeDirections> free_;
  LearntScaling scaling_;
  Preconditioner given_;  // For a method that has none of its own.
  bool was_undecided_ = false;
};

/// Up to this dimension the whole Hessian is always cheap enough.
inline constexpr Index kSmallDimension = 20;
/// Beyond it, and for a step that is merely taken, a solve gets this part of the calls of the run so far.
inline constexpr Index kCallsPerProduct = 4;

}  // namespace rmopt
