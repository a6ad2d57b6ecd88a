#pragma once

#include <functional>

#include "manifolds/orthogonal/generalised/quadric.hpp"

namespace rmopt {

/// The generalised Stiefel and Grassmann manifolds for a B that is known only by its products. Their metric is the
/// Euclidean one, since the gradient under tr(UᵀBV) would take a solve with B.
class OperatorFrames final : public Quadric {
 public:
  /// A point is the matrix itself, or only its span.
  enum class Kind { kStiefel, kGrassmann };
  /// out = B x, for one column. It may call a user's callback.
  using Product = std::function<void(ConstSpan x, Span out)>;

  /// Throws kInvalidArgument if a few products show that B is not symmetric and positive definite.
  static ManifoldPtr make(Kind kind, Product b, Index n, Index p);
  OperatorFrames(Kind kind, Product b, Shape shape, bool retract_by_polar);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override;
  std::vector<std::string_view> retractions() const override { return {"qr", "polar"}; }

  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  /// In the norm of B, in which it has a closed form.
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override { return "|X'BX - I|"; }

 private:
  ManifoldPtr with_retraction_at(Index index) const override;
  void apply_form(MatrixView<const double> a, MatrixView<double> out) const override;
  bool factor_normals(MutablePoint x) const override;
  /// Where a subspace keeps the right singular pairs of its basis.
  Index fibre_offset() const { return cache_size() - cols() * (cols() + 1); }
  bool orthonormalise_in_form(MutablePoint y, bool by_polar) const;

  Kind kind_;
  Product b_;
  bool retract_by_polar_;
};

}  // namespace rmopt
