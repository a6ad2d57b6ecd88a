#pragma once

#include "linalg/complex.hpp"
#include "manifolds/averaging.hpp"
#include "manifolds/positive/positive_definite.hpp"

namespace rmopt {

/// Real or complex positive definite matrices under the metric tr(X⁻¹U X⁻¹V). A point keeps the R of X = RᵀR and its
/// inverse. Every formula works on whitened matrices R⁻ᵀA R⁻¹, for which X is I and the metric is Euclidean; that loses
/// κ(X) ε, where products with X⁻¹ would lose more.
template <class T>
class BasicSpd final : public PositiveDefinite<T>, public Averaging {
 public:
  explicit BasicSpd(Index n, bool retract_by_exp = false)
      : BasicSpd(checked_shape(kKind, n, n, kIsComplex<T>), retract_by_exp) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  std::vector<std::string_view> retractions() const override { return {"quadratic", "exp"}; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void transport(Point x, Point y, ConstSpan u, Span v) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  double length_scale(Point x) const override;

  /// The coordinates are the whitened tangent.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

  double add_logs(Point x, const WeightedPoints& points, Span sum) const override;
  void gradient_from_logs(Point x, ConstSpan sum, Span gradient) const override;
  bool gives_euclidean_gradient() const override { return true; }
  bool estimate_mean(const WeightedPoints& points, MutablePoint mean) const override;

 private:
  using Base = PositiveDefinite<T>;
  using Base::order;
  using Base::pack;
  using Base::read;
  using Base::unpack;
  using Base::write;

  static constexpr const char* kKind = kIsComplex<T> ? "HPD" : "SPD";

  /// A whitened symmetric matrix, by its eigenvectors and eigenvalues.
  struct Spectrum {
    MatrixView<T> vectors;
    Span values;
  };

  BasicSpd(Shape shape, bool retract_by_exp)
      : PositiveDefinite<T>(shape, 2 * shape.size()), retract_by_exp_(retract_by_exp) {}
  ManifoldPtr with_retraction_at(Index index) const override;

  MatrixView<const T> root(Point x) const { return read(x.cache); }
  MatrixView<const T> inverse_root(Point x) const { return read(x.cache.part(this->size(), this->size())); }
  MatrixView<T> whitened(Scratch& scratch, Point x, ConstSpan array) const;
  Spectrum whitened_log(Scratch& scratch, Point x, Point y) const;
  double add_log(Point x, Point y, double weight, Span sum) const;
  void unwhiten(Point x, Spectrum spectrum, Span out) const;
  bool follow_geodesic(Point x, ConstSpan v, double t, double largest_exponent, MutablePoint y) const;

  bool retract_by_exp_;
};

using Spd = BasicSpd<double>;
using Hpd = BasicSpd<Complex>;

}  // namespace rmopt
