#pragma once

#include <memory>
#include <string>

#include "manifolds/point.hpp"
#include "support/lifeline.hpp"

namespace rmopt {

class Operator;
using OperatorPtr = std::shared_ptr<const Operator>;

/// A linear map of flat arrays. It is immutable, and its outputs overlap no input.
class Operator : public Lifeline, public std::enable_shared_from_this<Operator> {
 public:
  virtual std::string name() const = 0;

  /// This operator as it acts on arrays of `shape`; only such an operator is ever applied. Throws kInvalidArgument if
  /// it does not fit. A new operator that calls a user's callbacks must keep this one.
  virtual OperatorPtr on(const Shape& shape) const = 0;

  virtual Shape output_shape() const = 0;
  virtual void apply(ConstSpan x, Span out) const = 0;
  virtual void apply_adjoint(ConstSpan y, Span out) const = 0;

  /// The spectral norm, or a bound on it, if one is known; otherwise 0.
  virtual double known_norm() const { return 0; }

  /// Whether A(XQ) = A(X)Q for every square Q, so that a term which ignores the basis still does.
  virtual bool acts_on_the_left() const { return false; }
};

}  // namespace rmopt
