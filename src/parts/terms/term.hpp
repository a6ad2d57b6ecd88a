#pragma once

#include <memory>
#include <string>

#include "manifolds/point.hpp"
#include "support/constants.hpp"
#include "support/lifeline.hpp"

namespace rmopt {

class SparseNorm;
class Term;
using TermPtr = std::shared_ptr<const Term>;

/// A nonsmooth function h with a cheap proximal map. It is immutable and takes its temporaries from a Scratch.
class Term : public Lifeline, public std::enable_shared_from_this<Term> {
 public:
  /// For messages: "l1".
  virtual std::string name() const = 0;

  /// This term as it acts on arrays of `shape`; only such a term is ever evaluated. Throws kInvalidArgument if it does
  /// not fit. A new term that calls a user's callbacks must keep this one.
  virtual TermPtr on(const Shape& /*shape*/) const { return shared_from_this(); }

  /// h(y). An indicator gives 0 everywhere, and reports through `violation`.
  virtual double value(ConstSpan y) const = 0;

  /// out = argmin h(z) + ‖z − y‖² / (2 step), for 0 < step < 1 / weak_convexity(). `out` is not `y`.
  virtual void prox(ConstSpan y, double step, Span out) const = 0;

  /// out = J u, for a symmetric generalised Jacobian J of prox(·, step) at y. `out` is not `u`. The built-in terms have
  /// exact ones, and the default is a finite difference.
  virtual void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const;

  /// The least ρ for which h + ρ‖·‖²/2 is convex.
  virtual double weak_convexity() const { return 0; }

  /// A bound on |h(y) − h(z)| / ‖y − z‖, which is infinite if none is known.
  virtual double lipschitz() const { return kInfinity; }

  /// Whether h(y) = Σ wᵢ |yᵢ| over the doubles of a real array, which makes some subproblems linear programs.
  virtual bool is_l1() const { return false; }
  /// Writes those wᵢ.
  virtual void l1_weights(Span /*weights*/) const {}

  /// h as a weighted sum of the norms of groups of entries, plus a square, or null if it has no such form.
  virtual std::unique_ptr<SparseNorm> as_sparse_norm() const;

  /// Whether h is the indicator of a box, and so infinite outside it.
  virtual bool is_indicator() const { return false; }

  /// For an indicator, the distance from y to its set.
  virtual double violation(ConstSpan /*y*/) const { return 0; }

  /// Whether h(YQ) = h(Y) for every orthogonal or unitary Q, as a term on a quotient must.
  virtual bool ignores_basis() const { return false; }

  /// The Scratch that any one operation takes, beyond four arrays like y.
  virtual Index scratch_size() const { return 0; }
};

/// factor · h, for factor > 0.
TermPtr scaled_term(TermPtr term, double factor);

/// h(· − shift).
TermPtr shifted_term(TermPtr term, ConstSpan shift);

}  // namespace rmopt
