#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The generalised Stiefel and Grassmann manifolds for a dense B: n×p matrices with XᵀBX = I, or their spans, under the
/// metric tr(UᵀBV). With B = RᵀR, the map X ↦ RX is an isometry onto the ordinary manifold, its image, which does all
/// the work. A point's cache is RX.
class WhitenedFrames final : public Manifold {
 public:
  static ManifoldPtr make(ConstSpan b, const ManifoldPtr& image);
  WhitenedFrames(ManifoldPtr image, std::shared_ptr<const Buffer> root)
      : Manifold(image->shape(), image->size()), image_(std::move(image)), root_(std::move(root)) {}

  std::string name() const override { return "Generalised" + image_->name(); }
  Capabilities capabilities() const override;
  Index dimension() const override { return image_->dimension(); }
  Index scratch_size() const override { return image_->scratch_size() + 4 * padded(size()); }
  std::vector<std::string_view> retractions() const override { return image_->retractions(); }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  /// In the norm of the metric, in which it has a closed form.
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|X'BX - I|"; }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  /// The coordinates are RV, a tangent of the image.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  ManifoldPtr with_retraction_at(Index index) const override;

  MatrixView<const double> root() const { return as_const_matrix(*root_, shape().rows, shape().rows); }
  MatrixView<double> matrix(Span array) const { return as_matrix(array, shape().rows, shape().cols); }
  /// R a.
  Span whitened(ConstSpan array, Span out) const;
  /// R⁻ᵀg: the Euclidean gradient with respect to RX.
  Span whitened_gradient(ConstSpan gradient, Span out) const;
  /// a = R⁻¹a.
  void restore(Span array) const;
  /// Fills the array of a point from its cache.
  bool restore(MutablePoint y) const;

  ManifoldPtr image_;
  std::shared_ptr<const Buffer> root_;
};

}  // namespace rmopt
