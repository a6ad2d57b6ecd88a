#pragma once

#include "manifolds/orthogonal/generalised/quadric.hpp"

namespace rmopt {

/// 2n×2p matrices with XᵀJX = J, where J = [0 I; −I 0], under the Euclidean metric. The formulas use the symplectic
/// inverse A⁺ = JᵀAᵀJ, for which X⁺X = I. See Gao, Son, Absil and Stykel, "Geometry of the symplectic Stiefel manifold
/// endowed with the Euclidean metric".
class SymplecticStiefel final : public Quadric {
 public:
  SymplecticStiefel(Index n, Index p);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - cols() * (cols() - 1) / 2; }
  Index scratch_size() const override { return Quadric::scratch_size() + 8 * padded(size()); }
  std::vector<std::string_view> retractions() const override { return {"cayley"}; }

  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  /// It has no closed form. This is a local minimum of the distance, and the nearest point to an array that is near.
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|X'JX - J| over the mean square of a column"; }
  void random_point(Random& random, MutablePoint y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  void apply_form(MatrixView<const double> a, MatrixView<double> out) const override;
  /// a⁺b.
  MatrixView<double> pairing(Scratch& scratch, MatrixView<const double> a, MatrixView<const double> b) const;
  bool remove_drift(MutablePoint y) const;
  void make_pairs(MatrixView<double> y) const;
};

}  // namespace rmopt
