#pragma once

#include <optional>
#include <vector>

#include "parts/terms/sparse_norm.hpp"
#include "problem/objective.hpp"
#include "solvers/steps/newton/units.hpp"
#include "solvers/steps/prox/tangent_prox.hpp"
#include "solvers/steps/row_balance.hpp"

namespace rmopt {

/// The terms and the sets near a point, to second order: the force that they add to the gradient, and the directions in
/// which a kink or a face holds the point.
///
/// Both come from one proximal gradient step of size t. Its multipliers give the force. The Jacobian J of its proximal
/// maps is 0 in the directions that are held and 1 / (1 + t c) in those that are free with curvature c, so (I − J) / t
/// is the curvature in the second and a stiff spring in the first. A smooth map is replaced by its
/// linearisation at the point.
class FreeDirections {
 public:
  struct TermPart {
    Block block;
    TermArgument map;
    RowBalance balance;
    Buffer image;  // Of the point.
    Buffer multiplier;
    Buffer argument;                     // Of the proximal map.
    std::unique_ptr<SparseNorm> sparse;  // The user's term, if it has that form.
    Buffer rounding;                     // In the image, for a box.
    double gain = 1;                     // How far the term's balanced argument moves for a unit of distance.
  };

  struct SetPart {
    Block block;
    Buffer multiplier;
    Buffer argument;      // Of the projection.
    Buffer displacement;  // The argument less its projection.
    const Constraint* set = nullptr;
  };

  explicit FreeDirections(const Objective& objective);

  /// Takes that step from an evaluated x, and writes the gradient with the force added, as a tangent. `step` should be
  /// no more than the inverse curvature of f. False if a proximal map has no answer. A set without a projection counts
  /// as absent.
  [[nodiscard]] bool identify(const Iterate& x, double step, double length, const Reach& reach, Span gradient);

  /// out = (I − J) v.
  void held_part(Point x, ConstSpan v, Span out) const;

  // Of the last step.
  double step() const { return step_; }
  /// The terms' part of the force, as a Euclidean gradient. It bends with the manifold.
  ConstSpan term_force() const { return term_force_; }
  /// That of the same multipliers at another point, where the maps have other Jacobians. False if one has none.
  [[nodiscard]] bool term_force_at(ConstSpan y, Span force) const;
  /// The distance to the kinks that the step could not close, as when they cannot all be met at once.
  double gap() const { return gap_; }
  /// The relative error that the violation of the boxes counts as, where it is more than the rounding in their rows.
  double breach() const { return breach_; }
  /// A bound on the forces that balance.
  double force() const { return force_; }
  /// The cost of not being exactly on the kinks and faces.
  double excess_cost() const { return excess_cost_; }

  /// The arguments of the parts decide which directions are held.
  const std::vector<TermPart>& terms() const { return terms_; }
  std::vector<TermPart>& terms() { return terms_; }
  std::vector<SetPart>& sets() { return sets_; }
  /// That of a term's proximal map.
  double step_of(const TermPart& part) const { return step_ * part.gain * part.gain; }
  /// Of all the terms.
  Index rows() const { return rows_; }

  Index scratch_size() const;

 private:
  void guess_multipliers(const Iterate& x);
  double update_term(Point x, const Term& term, TermPart& part, Span gradient);
  double update_set(Point x, SetPart& part, Span gradient);

  const Objective& objective_;
  std::vector<TermPart> terms_;
  std::vector<SetPart> sets_;
  std::optional<TangentProx> tangent_prox_;
  Buffer term_force_;
  Index rows_ = 0;
  double step_ = 0;
  double force_ = 0;
  double length_ = 0;
  double gap_ = 0;
  double breach_ = 0;
  double excess_cost_ = 0;
};

}  // namespace rmopt
