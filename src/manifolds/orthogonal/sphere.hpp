#pragma once

#include "manifolds/rows.hpp"

namespace rmopt {

/// Real or complex vectors of norm 1. A complex sphere is the real one of twice the length.
template <class T>
class Sphere final : public RowManifold<T> {
 public:
  explicit Sphere(Rows rows, bool retract_by_exp = false)
      : RowManifold<T>("Sphere", std::move(rows), 1), retract_by_exp_(retract_by_exp) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return this->rows().total * kDoublesIn<T> - 1; }
  std::vector<std::string_view> retractions() const override { return {"polar", "exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "||x| - 1|"; }
  double length_scale(Point /*x*/) const override { return 1; }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void log(Point x, Point y, Span v) const override;
  double distance(Point x, Point y) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const override;
  void retraction_derivative_adjoint(Point x, ConstSpan v, ConstSpan array, Span out) const override;

 private:
  ManifoldPtr with_retraction_at(Index index) const override;

  bool retract_by_exp_;
};

}  // namespace rmopt
