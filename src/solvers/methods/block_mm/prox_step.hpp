#pragma once

#include <optional>

#include "solvers/steps/prox/tangent_prox.hpp"

namespace rmopt {

/// The minimiser over a block's set of the prox-linear surrogate ⟨g, v⟩ + ‖v‖² / (2 step) + h(x + v), for a Riemannian
/// gradient g and a tangent v. It is exact in a linear space. Elsewhere it is right to first order, and v is 0 exactly
/// at stationary points.
class ProxStep {
 public:
  /// The term and the set may be null. All three must outlive it.
  ProxStep(const Manifold& manifold, const TermPtr& term, const Constraint* set);

  bool is_smooth() const { return term_ == nullptr && set_ == nullptr; }

  /// Writes v and the point y that it leads to, which is in the set. False if there is no such point.
  [[nodiscard]] bool take(Point x, ConstSpan gradient, double step, Span v, MutablePoint y);

  /// The norm of the gradient mapping −v / step, for a step that is short beside `length`, the size of the point. As
  /// the step shrinks, this tends to the block's share of (11) and (12) in Li et al. It also writes the mapping, and
  /// x + v with its exact zeros, unless those spans are empty.
  double stationarity(Point x, ConstSpan gradient, double length, Span mapping, Span prox_point);

  /// Forgets the guess that `stationarity` leaves for the next solves.
  void reset();

  /// Beyond this the prox is undefined, rounding spoils the projection, or the step wraps round the manifold.
  double longest_step(Point x, double gradient_norm, double length) const;

  /// Roughly the size of a subgradient of the term.
  double term_force(Point x, double length) const;

  Index scratch_size() const;

 private:
  /// Each returns a bound on its error in v, which is infinite if it failed.
  double solve(Point x, ConstSpan gradient, double step, Span v, MutablePoint y);
  double split(Point x, ConstSpan gradient, double step, Span v, MutablePoint y);
  double apply_term(Point x, ConstSpan gradient, double step, double accuracy, Span v, Span prox_point);
  bool apply_set(Point x, Span v, MutablePoint y) const;

  const Manifold& manifold_;
  const Term* term_;
  const Constraint* set_;
  std::optional<TangentProx> tangent_prox_;  // For a term outside a linear space.
  Buffer guess_;
};

}  // namespace rmopt
