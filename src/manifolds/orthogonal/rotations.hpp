#pragma once

#include "manifolds/orthogonal/stiefel.hpp"

namespace rmopt {

/// SO(n): the half of Stiefel(n, n) with determinant 1.
class Rotations : public Stiefel<double> {
 public:
  Rotations(Index n, StiefelRetraction retraction) : Stiefel("Rotations", n, n, retraction) {}

  std::string name() const override;
  Capabilities capabilities() const override;

  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|X'X - I| (infinite if det X <= 0)"; }
  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;

  /// The coordinates are the entries of the skew matrix XᵀV below its diagonal, row by row, times √2.
  Index coordinate_size() const override { return dimension(); }
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const final {
    to_coordinates(x, euclidean, coordinates);
  }

 private:
  ManifoldPtr with_retraction_at(Index index) const override;
  bool keeps_orientation(ConstSpan v, double t, Point y) const;
};

/// SO(n), by closed forms where there are any.
ManifoldPtr make_rotations(Index n, StiefelRetraction retraction = StiefelRetraction::kQr);

}  // namespace rmopt
