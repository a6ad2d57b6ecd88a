#pragma once

#include "solvers/steps/newton/newton_system.hpp"

namespace rmopt {

/// The rows of the terms that a kink or a bound holds at the point of a Newton system, as exact equations. It lives in
/// a Scratch, and has no rows if the problem is too large for a dense Jacobian.
class HeldRows {
 public:
  static Index scratch_size(const Manifold& manifold, const FreeDirections& free);

  /// The system has free directions.
  HeldRows(const Objective& objective, const NewtonSystem& system, Scratch& scratch);

  /// An orthonormal basis of the rows' gradients, in coordinates.
  ConstMatrix<double> normals() const { return normals_; }
  /// The relative error that the shortest step onto the rows of the boxes stands for, unless it is rounding.
  double error() const;
  /// Brings a nearby point back onto the rows. False unless it then is within `distance` of them and of every box.
  [[nodiscard]] bool restore(MutablePoint y, double distance) const;

 private:
  struct Row {
    std::size_t term;
    Index index;
    double target;
    double size;  // Of its gradient.
  };

  void find_rows(Scratch& scratch);
  void write_jacobian(MatrixView<double> jacobian);
  bool measure(ConstSpan y, Span residuals, double& violation) const;
  void solve(ConstSpan residuals, ConstSpan rounding, Span step) const;

  const Objective& objective_;
  const NewtonSystem& system_;
  const FreeDirections& free_;
  BasicSpan<Row> rows_;
  // The singular value decomposition of the Jacobian, with its rows scaled to norm 1.
  MatrixView<double> left_;
  Span values_;
  MatrixView<double> normals_;
};

}  // namespace rmopt
