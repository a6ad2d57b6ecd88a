#pragma once

#include "manifolds/point.hpp"

namespace rmopt {

/// What a manifold with kDifferentiatedRetraction and the Euclidean metric can offer, as a second base, if it has a
/// closed form for the inverse of that derivative.
class InvertibleDerivative {
 public:
  enum class Map { kDerivative, kAdjoint };

  virtual ~InvertibleDerivative() = default;

  /// Writes the tangent that `retraction_derivative` at x and v, or its adjoint, maps to the tangent `image`. y is
  /// R_x(v), and `out` overlaps no input. False if the map is singular to rounding.
  [[nodiscard]] virtual bool invert(Map map, Point x, ConstSpan v, Point y, ConstSpan image, Span out) const = 0;
};

}  // namespace rmopt
