#pragma once

#include "linalg/factorisations/lyapunov.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// The linear space of symmetric or of skew-symmetric n×n matrices, stored whole.
class Symmetric final : public Manifold {
 public:
  explicit Symmetric(Index n, Symmetry symmetry = Symmetry::kSymmetric)
      : Manifold(checked_shape(kind(symmetry), n, n)), symmetry_(symmetry) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return order() * (order() + (is_skew() ? -1 : 1)) / 2; }
  std::vector<std::string_view> retractions() const override { return {"exp"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan /*gradient*/, ConstSpan product, ConstSpan /*v*/, Span out) const override {
    project(x, product, out);
  }
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return is_skew() ? "|X + X'| / |2X|" : "|X - X'| / |2X|"; }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const override { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override { log(x, y, v); }
  void retraction_derivative(Point x, ConstSpan /*v*/, ConstSpan u, Span out) const override { project(x, u, out); }
  void retraction_derivative_adjoint(Point x, ConstSpan /*v*/, ConstSpan array, Span out) const override {
    project(x, array, out);
  }

 private:
  Index order() const { return shape().rows; }
  bool is_skew() const { return symmetry_ == Symmetry::kSkew; }
  static const char* kind(Symmetry symmetry) { return symmetry == Symmetry::kSkew ? "SkewSymmetric" : "Symmetric"; }

  Symmetry symmetry_;
};

/// The part of an n×n array that lacks the symmetry, relative to the whole.
template <class T>
double asymmetry(ConstSpan array, Index n, Symmetry symmetry = Symmetry::kSymmetric);

}  // namespace rmopt
