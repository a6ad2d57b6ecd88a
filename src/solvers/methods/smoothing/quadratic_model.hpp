#pragma once

#include "problem/objective.hpp"

namespace rmopt {

/// A small problem whose terms are all boxes, near a point: its rows made linear, and its Lagrangian made quadratic by
/// a BFGS matrix. The matrix is kept in the manifold's coordinates, and a step in an orthonormal basis of the tangents.
class QuadraticModel {
 public:
  /// Whether the problem is of that kind, and small enough for dense matrices.
  static bool suits(const Objective& objective);

  explicit QuadraticModel(Objective& objective);
  Index scratch_size() const;

  /// Writes the values of all the rows. False where a map has none.
  [[nodiscard]] bool evaluate_rows(ConstSpan x, Span values) const;
  /// False where a map has no Jacobian. After it, `move_to` this point calls nothing.
  [[nodiscard]] bool linearise_rows(ConstSpan x) const;
  /// For an evaluated x at which both of those succeed.
  void move_to(const Iterate& x);

  /// Makes the matrix diagonal, so that the gradient alone gives a step of this length. `units` are the relative sizes
  /// of the coordinates, or empty.
  void reset_curvature(double length, ConstSpan units);
  /// Notes that the run moves by this step. The next `move_to` learns the curvature along it.
  void depart(ConstSpan step, ConstSpan multipliers);

  /// Minimises the model. False if the linear rows cannot all be met.
  [[nodiscard]] bool solve(Span step, Span multipliers);
  /// Solves again, with the rows shifted by how far their values at the end of the step are from linear.
  [[nodiscard]] bool correct(ConstSpan values_at_end, Span step) const;

  Index rows() const { return values_.size(); }
  ConstSpan values() const { return values_; }
  double lower(Index row) const { return lower_[row]; }
  double upper(Index row) const { return upper_[row]; }
  double rounding(Index row) const { return rounding_[row]; }
  /// The norm of a row's gradient.
  double steepness(Index row) const;
  /// The slope of f along a step.
  double slope(ConstSpan step) const;
  double lagrangian_gradient_norm(ConstSpan multipliers) const;
  void to_tangent(Point x, ConstSpan step, Span tangent) const;

 private:
  void find_basis(Point x);
  void find_normals(Point x);
  void lagrangian_gradient(ConstSpan multipliers, Span out) const;
  void to_coordinates(ConstSpan step, Span coordinates) const;
  void keep_tangent_part(Span coordinates) const;
  void learn_curvature();
  bool solve_for(ConstSpan values, Span step, Span multipliers) const;

  Objective& objective_;
  const Manifold& manifold_;
  Buffer lower_;
  Buffer upper_;
  Buffer values_;
  Buffer rounding_;
  Buffer gradient_;
  Buffer matrices_;
  MatrixView<double> basis_;
  MatrixView<double> normals_;    // The gradients of the rows.
  MatrixView<double> curvature_;  // B.
  MatrixView<double> factor_;     // R, where RᵀR is B in the basis.
  MatrixView<double> whitened_;   // R⁻ᵀ times the normals.
  bool is_guess_ = true;          // Whether B has yet to learn anything.

  // Of the step under way.
  bool has_departed_ = false;
  Buffer move_;
  Buffer old_multipliers_;
  Buffer old_gradient_;
};

}  // namespace rmopt
