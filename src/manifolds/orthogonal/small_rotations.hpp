#pragma once

#include "manifolds/orthogonal/rotations.hpp"

namespace rmopt {

/// SO(2) and SO(3). The geometry is that of Rotations, with closed forms in place of BLAS and LAPACK, whose overhead
/// would be most of the time of a product of many.
template <int N>
class SmallRotations final : public Rotations {
 public:
  explicit SmallRotations(StiefelRetraction retraction) : Rotations(N, retraction) {}

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  double infeasibility(ConstSpan array) const override;
  void random_point(Random& random, MutablePoint y) const override;
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
};

}  // namespace rmopt
