#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// Matrices of positive entries, with the Euclidean geometry of their logarithms.
class PositiveOrthant final : public Manifold {
 public:
  PositiveOrthant(Index rows, Index cols) : Manifold(checked_shape("PositiveOrthant", rows, cols)) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size(); }
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "an entry is not positive, so its distance"; }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  /// The coordinates are the velocities of the logarithms.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override {
    from_coordinates(x, euclidean, coordinates);
  }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const override;
  void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const override {
    retraction_derivative(x, v, array, out);
  }
};

/// Whether every entry is finite and above zero.
bool all_positive(ConstSpan values);

/// log(y / x), to full precision where the two are near and with no overflow where they are not.
double log_ratio(double y, double x);

}  // namespace rmopt
