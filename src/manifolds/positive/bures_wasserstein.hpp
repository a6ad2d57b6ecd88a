#pragma once

#include "manifolds/positive/positive_definite.hpp"

namespace rmopt {

/// Positive definite matrices under the metric tr(L V) / 2, where LX + XL = U. A point keeps its eigenvectors Q and
/// the square roots of its eigenvalues, in whose basis that equation is a division.
class BuresWasserstein final : public PositiveDefinite<double> {
 public:
  explicit BuresWasserstein(Index n) : BuresWasserstein(checked_shape("BuresWasserstein", n, n)) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  double length_scale(Point x) const override;

  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }
  double distance(Point x, Point y) const override;

 private:
  explicit BuresWasserstein(Shape shape) : PositiveDefinite(shape, shape.size() + shape.rows) {}

  MatrixView<const double> basis(Point x) const { return read(x.cache); }
  ConstSpan roots(Point x) const { return x.cache.part(size(), order()); }
  MatrixView<double> factor_of(Scratch& scratch, Point x) const;
  MatrixView<double> lyapunov_in_basis(Scratch& scratch, Point x, ConstSpan v) const;
  enum class Weighting { kMultiply, kDivide };
  void weigh(Point x, Weighting weighting, MatrixView<double> a) const;
  MatrixView<double> factor_change(Scratch& scratch, Point x, Point y) const;
};

}  // namespace rmopt
