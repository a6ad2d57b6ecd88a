#pragma once

#include <memory>
#include <vector>

#include "problem/objective.hpp"
#include "solvers/steps/prox/block_prox.hpp"

namespace rmopt {

/// The proximal gradient step in a tangent space (Chen, Ma, So and Zhang's ManPG):
///
///     v = argmin over tangents at x of ⟨g, v⟩ + ‖v‖² / (2 step) + Σ h(x + v).
///
/// The residual ‖v‖ / step is 0 exactly at stationary points, and is ‖g‖ without terms. It works on any manifold, block
/// by block, and each solve starts from the multiplier of the last. The terms must be convex, have no operator, and lie
/// on different blocks.
class TangentProx {
 public:
  explicit TangentProx(const Objective& objective) : TangentProx(objective.manifold(), objective.terms()) {}
  TangentProx(const Manifold& manifold, const std::vector<TermEntry>& terms);

  /// Forgets the last solve. The next starts from `multiplier`, or from 0 if that is empty.
  void reset(ConstSpan multiplier = {});

  /// Solves for a Riemannian gradient g, and returns the residual. That includes what is left of the inner solver's
  /// error and of rounding, so an inexact solve does not make x look stationary. The error is about `accuracy` · ‖v‖ at
  /// most, and so small that v lowers the model by about (1 − `accuracy`) ‖v‖² / step.
  double solve(Point x, ConstSpan gradient, double step, double accuracy = 0.1);

  // Of the last solve.
  ConstSpan direction() const { return direction_; }
  /// ‖v‖, in the metric.
  double length() const { return length_; }
  /// x + v as the prox gave it, with its exact zeros: the entries of each term in turn.
  ConstSpan prox_point() const { return prox_point_; }
  /// A subgradient of each term at its prox point, in the same layout.
  ConstSpan multiplier() const { return multiplier_; }
  /// Newton or first-order iterations, over all blocks.
  Index iterations() const { return iterations_; }

  /// Copies the prox point (without terms, x itself) and the multiplier to x, where it has room for them.
  void report(Iterate& x) const;

  /// out += the Riemannian gradient at y of the linear function that the multiplier defines.
  void add_multiplier_gradient(Point y, Span out) const;

  /// Applies the Jacobian of the prox to an array, which for l1 clears the entries that the prox holds at 0.
  void keep_free_part(Span array) const;

  /// For Algorithm::scratch_size.
  Index scratch_size() const;

 private:
  struct Part {
    Block block;
    TermPtr term;
    Index offset;  // In the prox point.
    std::unique_ptr<BlockProx> solver;
  };

  const Manifold& manifold_;
  std::vector<Part> parts_;
  Buffer direction_;
  Buffer prox_point_;
  Buffer multiplier_;
  double step_ = 0;
  double length_ = 0;
  Index iterations_ = 0;
};

}  // namespace rmopt
