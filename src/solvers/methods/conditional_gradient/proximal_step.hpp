#pragma once

#include <optional>

#include "solvers/methods/conditional_gradient/piece.hpp"
#include "solvers/steps/prox/tangent_prox.hpp"

namespace rmopt {

/// The proximal gradient step on one piece: the tangent d with the least ⟨g, d⟩ + |d|² / (2 step) + h(x + d) for which
/// R_x(d) is in the set.
class ProximalStep {
 public:
  static bool applies_to(const Piece& piece) { return piece.set == nullptr || piece.set->has_projection(); }

  explicit ProximalStep(const Piece& piece);

  /// Forgets the multipliers, with which each solve otherwise starts from the last.
  void reset();

  /// Writes d and, if the piece has a set, y = R_x(d). Returns the residual |d| / step, plus what is left of the inner
  /// solvers' errors. That is infinite, and d is 0, if the projection has no answer.
  double solve(Point x, ConstSpan g, double step, Span d, MutablePoint y);

  /// The same without the set.
  double tangent_step(Point x, ConstSpan g, double step, Span d, double accuracy = 0.1);

  /// For a piece with a term, x + d with its exact zeros.
  ConstSpan prox_point() const { return prox_->prox_point(); }
  /// out += the Riemannian gradient at y of the term's linear model from the last solve.
  void add_term_gradient(Point y, Span out) const {
    if (prox_) prox_->add_multiplier_gradient(y, out);
  }

  Index scratch_size() const { return prox_ ? prox_->scratch_size() : 0; }

 private:
  bool project(Point x, ConstSpan v, Span d, MutablePoint y) const;
  double alternate(Point x, ConstSpan g, double step, Span d, MutablePoint y);

  Piece piece_;
  std::optional<TangentProx> prox_;
  Buffer normal_;  // The force of the set, if there is a term too.
};

}  // namespace rmopt
