#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The solutions of A x = b, under the Euclidean metric. It keeps them as Qᵀx = c, where Q has orthonormal columns, one
/// for each independent equation.
class AffineSubspace final : public Manifold {
 public:
  /// Throws kInvalidArgument if the equations contradict each other.
  AffineSubspace(MatrixView<const double> a, ConstSpan b);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - levels_.size(); }
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan /*gradient*/, ConstSpan product, ConstSpan /*v*/, Span out) const override {
    project(x, product, out);
  }
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override {
    return "its distance from the solutions of Ax = b, over |x|,";
  }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }
  void retraction_derivative(Point x, ConstSpan /*v*/, ConstSpan u, Span out) const override { project(x, u, out); }
  void retraction_derivative_adjoint(Point x, ConstSpan /*v*/, ConstSpan array, Span out) const override {
    project(x, array, out);
  }

 private:
  MatrixView<const double> normals() const { return as_const_matrix(normals_, size(), levels_.size()); }
  /// Qᵀx − weight · c.
  Span excess(Scratch& scratch, ConstSpan x, double weight) const;
  /// Moves x to the nearest array with Qᵀx = weight · c.
  void settle(Span x, double weight) const;

  Buffer normals_;
  Buffer levels_;
};

}  // namespace rmopt
