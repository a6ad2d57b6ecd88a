#pragma once

#include "manifolds/full_rank.hpp"

namespace rmopt {

/// Matrices LRᵀ of one rank, each held as its factors L and R, which are points of FullRank. The metric,
/// tr(RᵀR U_LᵀV_L) + tr(LᵀL U_RᵀV_R), is the same for every choice of factors, and its gradient steps do not slow down
/// as LRᵀ grows ill-conditioned. Tangents are orthogonal to the changes of basis (LΛ, −RΛᵀ).
class FixedRankFactored final : public Manifold {
 public:
  FixedRankFactored(Index rows, Index cols, Index rank, bool second_order = false);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - rank() * rank(); }
  Index scratch_size() const override { return left_.scratch_size() + right_.scratch_size() + 2 * size(); }
  std::vector<std::string_view> retractions() const override { return {"sum", "quadratic"}; }

  bool prepare(MutablePoint x) const override;
  double inner(Point x, ConstSpan u, ConstSpan v) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void gradient(Point x, ConstSpan euclidean, Span riemannian) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override {
    return "the columns of L or of R are dependent, so its distance";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  class Side;

  ManifoldPtr with_retraction_at(Index index) const override;
  Index rank() const { return left_.cols(); }
  Side left() const;
  Side right() const;
  template <class Body>
  void for_sides(const Body& body) const;

  FullRank left_;
  FullRank right_;
  bool second_order_;
};

}  // namespace rmopt
