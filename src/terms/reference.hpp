#pragma once

#include <memory>
#include <string>

#include "support/lifeline.hpp"
#include "support/span.hpp"

namespace rmopt {

/// A differentiable, strictly convex function φ of the whole array of a point, which defines the Bregman distance
/// D(y, x) = φ(y) − φ(x) − ∇φ(x)·(y − x). It is immutable, and its outputs overlap no input.
class Reference : public Lifeline {
 public:
  virtual std::string name() const = 0;

  /// Throws kInvalidArgument if φ is not a function of `size` doubles.
  virtual void require_size(Index /*size*/) const {}

  /// Whether x is in the interior of φ's domain.
  virtual bool contains(ConstSpan /*x*/) const { return true; }
  /// For an x that it does not contain: "entry 3 is -0.5, and must be positive".
  virtual std::string why_outside(ConstSpan /*x*/) const { return "it has no value there"; }

  virtual double value(ConstSpan x) const = 0;
  virtual void gradient(ConstSpan x, Span out) const = 0;

  virtual bool has_inverse_gradient() const { return false; }
  /// The x with ∇φ(x) = dual. False if there is none.
  [[nodiscard]] virtual bool inverse_gradient(ConstSpan /*dual*/, Span /*x*/) const { return false; }
};

using ReferencePtr = std::shared_ptr<const Reference>;

}  // namespace rmopt
