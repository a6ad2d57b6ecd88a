#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// Hyperbolic space of curvature −1 as the open unit ball, under the metric λ² u·v with λ = 2 / (1 − ‖x‖²). A point
/// keeps its gap 1 − ‖x‖². See Ganea, Bécigneul and Hofmann, "Hyperbolic neural networks".
class PoincareBall final : public Manifold {
 public:
  explicit PoincareBall(Index n, bool retract_by_exp = false)
      : Manifold(checked_shape("PoincareBall", n, 1), 1), retract_by_exp_(retract_by_exp) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size(); }
  std::vector<std::string_view> retractions() const override { return {"linear", "exp"}; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "its norm is not below 1, so its distance"; }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point /*x*/) const override { return 1; }

  /// The coordinates are λv, which is the tangent after parallel transport to the origin, doubled.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override {
    from_coordinates(x, euclidean, coordinates);
  }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  ManifoldPtr with_retraction_at(Index index) const override;

  bool retract_by_exp_;
};

}  // namespace rmopt
