#pragma once

#include "manifolds/low_rank/tensor_tree.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// Tucker tensors and tensor trains of fixed ranks, each held as its cores, with the Euclidean geometry of the whole
/// tensor, which is never formed. See Uschmajew and Vandereycken, "Geometric methods on low-rank matrix and tensor
/// manifolds".
///
/// An invertible matrix on a bond can move from one core to the other without changing the tensor. The formulas work in
/// the orthonormal gauge, where each core Q but the root has orthonormal columns, and its velocity is orthogonal to
/// them. The cores then move the tensor in orthogonal directions, and a velocity V has the length ‖VSᵀ‖, where the
/// weight SᵀS is the Gram matrix of all that lies beyond the bond. A point keeps its cores in that gauge, and for each
/// bond the triangle R that leads there, the triangle S, and their inverses.
class FixedRankTensors final : public Manifold {
 public:
  explicit FixedRankTensors(TensorTree tree)
      : Manifold({tree.size, 1}, tree.size + kTriangleCount * tree.squares_size), tree_(std::move(tree)) {}

  std::string name() const override { return tree_.name; }
  Capabilities capabilities() const override { return kStandard | kCoordinates | kCone; }
  Index dimension() const override { return size() - (tree_.squares_size - 1); }
  Index scratch_size() const override;
  std::vector<std::string_view> retractions() const override { return {"qr"}; }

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
    return "its cores give a tensor of lower ranks, so its distance";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  /// The coordinates are VSᵀ for each core.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

 private:
  using Core = TensorTree::Core;
  enum Triangle { kGauge, kInverseGauge, kWeight, kInverseWeight, kTriangleCount };

  template <class T>
  MatrixView<T> triangle(BasicSpan<T> cache, Triangle which, const Core& core) const {
    return {cache.data() + size() + which * tree_.squares_size + core.square_offset, core.rank, core.rank, core.rank};
  }

  bool orthonormalise_cores(Span cache) const;
  bool find_weights(Span cache) const;
  // Each of these changes an array with the layout of a point, in place.
  void enter_gauge(Point x, Span v) const;
  void leave_gauge(Point x, Span v) const;
  void gradient_in_gauge(Point x, Span gradient) const;
  void pass_to_parents(Point x, Span v) const;
  void remove_own_span(Point x, Span v) const;
  void weigh(Point x, Triangle which, bool is_transposed, Span v) const;
  void add_curvature(Point x, ConstSpan g, ConstSpan v, Span out) const;

  TensorTree tree_;
};

}  // namespace rmopt
