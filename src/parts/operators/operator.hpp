#pragma once

#include <cstdint>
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

  /// How it reads `size` doubles that belong to no manifold.
  virtual Shape input_shape(Index size) const { return {size, 1, false}; }

  virtual Shape output_shape() const = 0;
  virtual void apply(ConstSpan x, Span out) const = 0;
  virtual void apply_adjoint(ConstSpan y, Span out) const = 0;

  /// The spectral norm, or a bound on it, if one is known; otherwise 0.
  virtual double known_norm() const { return 0; }

  /// Whether A(XQ) = A(X)Q for every square Q, so that a term which ignores the basis still does.
  virtual bool acts_on_the_left() const { return false; }

  virtual bool is_identity() const { return false; }
};

// In these, `map` acts on `size` doubles. Each takes up to three arrays like its input and three like its output from
// the Scratch.

/// The known norm, or else an estimate from below. Throws kNumericalFailure if the products overflow.
double operator_norm(const Operator& map, Index size);

/// The difference of y·Ax and Aᵀy·x for random x and y, relative to their typical size.
double adjoint_error(const Operator& map, Index size, std::uint64_t seed);

/// An adjoint whose error is no more than this is right. It leaves room for products in single precision.
inline constexpr double kAdjointTolerance = 1e-5;

}  // namespace rmopt
