#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The essential matrices [t]× R of two calibrated cameras, with ‖t‖ = 1, under the Euclidean metric. They are the 3×3
/// matrices with the singular values 1, 1 and 0. See Helmke, Hüper, Lee and Moore, "Essential matrix estimation using
/// Gauss–Newton iterations on a manifold".
class Essential final : public Manifold {
 public:
  Essential() : Manifold({3, 3}) {}

  std::string name() const override { return "Essential()"; }
  Capabilities capabilities() const override;
  Index dimension() const override { return 5; }
  std::vector<std::string_view> retractions() const override { return {"svd"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override {
    return "the distance of its singular values from (1, 1, 0)";
  }
};

}  // namespace rmopt
