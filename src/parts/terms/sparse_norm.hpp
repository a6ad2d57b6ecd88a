#pragma once

#include "parts/terms/grouping.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// h(y) = Σ wₖ ‖uₖ‖ + ridge ‖u‖² / 2, where u = y − centre and the uₖ are groups of its entries. That covers ℓ1, the
/// group norms and the elastic net. h is smooth but where a group is 0, which is called a kink.
///
/// Its functions take offsets from the centre, not points. `steps` is a diagonal metric: one positive step for each
/// entry, in the place of a prox's single one.
class SparseNorm {
 public:
  SparseNorm(Grouping groups, FunctionRef<double(Index group)> weight, double ridge = 0);

  void multiply_by(double factor);
  void shift_by(ConstSpan shift);

  /// Whether each group is a single double.
  bool is_entrywise() const { return groups_.run == 1 && groups_.sweeps == 1; }
  /// Whether h has a second derivative other than 0 between its kinks.
  bool has_curvature() const { return ridge_ > 0 || !is_entrywise(); }
  /// The norm of the longest subgradient at the centre.
  double force() const { return norm(weights_); }

  /// y − centre. It is y itself if there is no shift, and otherwise lies in `room`.
  ConstSpan offset_of(ConstSpan y, Span room) const;
  /// y = centre + u. `y` may be `u`.
  void point_of(ConstSpan u, Span y) const;

  /// The v that minimises −⟨pull, v⟩ + Σ vᵢ² / (2 stepsᵢ) + h(u + v), and z = u + v with its exact zeros. v is not
  /// taken from that sum, so it keeps its digits however short it is beside u.
  void prox_step(ConstSpan u, ConstSpan pull, ConstSpan steps, Span v, Span z) const;

  /// Writes 1 for the entries along which h is smooth at z, and 0 for those at a kink.
  void mark_free(ConstSpan z, Span is_free) const;

  /// The derivative of `prox_step` within each free entry, leaving out the curvature of groups, and 0 for the others.
  void write_free_steps(ConstSpan z, ConstSpan steps, Span out) const;

  /// By how much the norms at u exceed the linear function of a subgradient at z, in the groups that are 0 in z or that
  /// u has on the other side of the kink. The other groups are covered by the Hessian at z.
  double excess_over(ConstSpan u, ConstSpan z, ConstSpan subgradient) const;

  /// Replaces `guess` by the nearest subgradient at z.
  void nearest_subgradient(ConstSpan z, Span guess) const;

  /// out += the Hessian of h at z along v, on the free entries.
  void add_hessian(ConstSpan z, ConstSpan v, Span out) const;

  /// out = (diag(1 / steps) + that Hessian)⁻¹ g on the free entries, and 0 on the others. It is the derivative of
  /// `prox_step` along g. `out` may be `g`.
  void solve_free(ConstSpan z, ConstSpan steps, ConstSpan g, Span out) const;

  /// For each entry, the t at which its group of u + t d passes the kink from the side of z, or infinity.
  void steps_to_kinks(ConstSpan u, ConstSpan z, ConstSpan d, Span out) const;

  /// out = u + t d, but each group is stopped at its kink if it would leave the side of z. One that is not on that side
  /// in u, or is 0 in z, gets to the kink by t = 1. `out` may be `u`.
  void move_on_pattern(ConstSpan u, ConstSpan z, ConstSpan d, double t, Span out) const;

 private:
  double length_after_prox(Index group, ConstSpan pull, ConstSpan steps) const;

  Grouping groups_;
  Buffer weights_;
  double ridge_;
  Buffer center_;  // Empty for 0.
};

}  // namespace rmopt
