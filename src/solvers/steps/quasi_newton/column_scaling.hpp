#pragma once

#include <memory>

#include "problem/iterate.hpp"

namespace rmopt {

/// A preconditioner that a solver gets for nothing on matrices whose columns are orthonormal, if need be after
/// whitening.
///
/// There the Hessian is V ↦ P(∇²f V − VΛ), with the multipliers Λ = sym(XᴴG). Taking σI for the unknown ∇²f leaves
/// σI − Λ, whose inverse M acts on the right, and evens out columns that differ in stiffness by orders of magnitude. σ
/// comes from the secant equation. M is adopted only while it explains the latest steps clearly better than a multiple
/// of the identity, since ∇²f can also cancel Λ.
class ColumnScaling {
 public:
  virtual ~ColumnScaling() = default;

  virtual void reset() = 0;
  virtual bool is_active() const = 0;

  /// Learns from a step between two evaluated iterates, and returns whether M has changed.
  virtual bool observe(const Iterate& x, const Iterate& next) = 0;

  /// out = V M, while it is active. Both are coordinates of tangents at x, or near enough to that.
  virtual void apply(Point x, ConstSpan coordinates, Span out) const = 0;
};

/// Null for a manifold on which there is nothing to gain.
std::unique_ptr<ColumnScaling> make_column_scaling(const Manifold& manifold);

}  // namespace rmopt
