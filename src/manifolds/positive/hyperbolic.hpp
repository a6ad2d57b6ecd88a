#pragma once

#include "manifolds/averaging.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// The sheet x₀ > 0 of the hyperboloid −x₀² + x₁² + … = −1, under that form. Far from the origin the form cancels, so
/// the formulas use only the spatial entries, from x₁ on, which determine the first entry of a point or a tangent.
class Hyperbolic final : public Manifold, public Averaging {
 public:
  explicit Hyperbolic(Index n) : Manifold(checked_shape("Hyperbolic", n, 1)) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - 1; }
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|x[0] / sqrt(1 + x[1]^2 + ...) - 1|"; }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point /*x*/) const override { return 1; }

  /// The coordinates are the tangent after parallel transport to the origin.
  Index coordinate_size() const override { return dimension(); }
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }

  double add_logs(Point x, const WeightedPoints& points, Span sum) const override;
  void gradient_from_logs(Point x, ConstSpan sum, Span gradient) const override;
  bool gives_euclidean_gradient() const override { return false; }
  /// The centroid of the arrays would cancel far from the origin.
  bool estimate_mean(const WeightedPoints& /*points*/, MutablePoint /*mean*/) const override { return false; }
};

}  // namespace rmopt
