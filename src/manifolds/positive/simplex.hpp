#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// Positive vectors that sum to 1, under the Fisher metric Σ u v / x. The map x → 2√x is an isometry onto part of a
/// sphere, and a point keeps √x.
class Simplex final : public Manifold {
 public:
  explicit Simplex(Index n, bool retract_by_exp = false)
      : Manifold(checked_shape("Simplex", n, 1), n), retract_by_exp_(retract_by_exp) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - 1; }
  std::vector<std::string_view> retractions() const override { return {"softmax", "exp"}; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override {
    return "|sum(x) - 1|, taken as infinite unless every entry is positive,";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point /*x*/) const override { return 1; }

  /// The coordinates are v / √x, a tangent of the sphere. Minimal ones would mix the entries, and lose the tiny ones.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  ManifoldPtr with_retraction_at(Index index) const override;
  bool normalise(MutablePoint y) const;
  double chord(Point x, Point y, Span out) const;

  bool retract_by_exp_;
};

/// An entry on its way to the boundary stops at this part of the total, so that it does not hold back the others by
/// underflowing.
inline constexpr double kLeastEntry = 1e-200;

/// values = max(values − shift, 0), for the shift that makes them sum to `total`: the nearest array that does.
void keep_top(Span values, double total);

}  // namespace rmopt
