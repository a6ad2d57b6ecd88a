#pragma once

#include <memory>
#include <optional>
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

  // The next two lose no digits to a short step, unless they are left to their defaults.

  /// out = ∇φ(x + v) − ∇φ(x). False if x + v is outside the domain.
  [[nodiscard]] virtual bool gradient_change(ConstSpan x, ConstSpan v, Span out) const;
  /// The v whose gradient_change is `change`, for a φ that has an inverse gradient. False if there is none.
  [[nodiscard]] virtual bool step_for_change(ConstSpan x, ConstSpan change, Span v) const;

  /// Whether φ = ‖x‖²/2.
  virtual bool is_quadratic() const { return false; }

  /// Whether φ depends on ‖x‖ alone, so that ∇φ(x) = a(‖x‖) x.
  virtual bool is_radial() const { return false; }
  /// For a radial φ, writes the v that minimises t g·v + D(x + v, x) over a subspace. That holds g, and `inside` is the
  /// part of x in it, unless that is 0. False if v overflows.
  [[nodiscard]] virtual bool radial_step(ConstSpan /*x*/, std::optional<ConstSpan> /*inside*/, ConstSpan /*g*/,
                                         double /*t*/, Span /*v*/) const {
    return false;
  }

  /// Whether φ is a sum over the entries, each free or bounded below by 0, and has an inverse gradient.
  virtual bool is_separable() const { return false; }
  /// Whether every entry is bounded below, by one function whose slope falls to −∞ at 0. It takes any length.
  virtual bool is_positive_and_separable() const { return false; }
  /// For a separable φ, u·∇²φ(x)⁻¹u.
  virtual double inverse_curvature(ConstSpan /*x*/, ConstSpan /*u*/) const { return 0; }

  /// Whether it is still right when each rank holds some of the rows.
  virtual bool is_distributable() const { return false; }
};

using ReferencePtr = std::shared_ptr<const Reference>;

/// D(y, x), for points in the domain.
double bregman_distance(const Reference& reference, ConstSpan y, ConstSpan x);

}  // namespace rmopt
