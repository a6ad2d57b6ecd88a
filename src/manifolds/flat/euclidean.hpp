#pragma once

#include "manifolds/rows.hpp"

namespace rmopt {

/// All real or complex matrices of one size.
template <class T>
class Euclidean final : public RowManifold<T> {
 public:
  Euclidean(Rows rows, Index cols) : RowManifold<T>("Euclidean", std::move(rows), cols) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return this->rows().total * this->cols() * kDoublesIn<T>; }
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan /*array*/) const override { return 0; }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }
  void retraction_derivative(Point x, ConstSpan /*v*/, ConstSpan u, Span out) const override { project(x, u, out); }
  void retraction_derivative_adjoint(Point x, ConstSpan /*v*/, ConstSpan array, Span out) const override {
    project(x, array, out);
  }
};

}  // namespace rmopt
