#pragma once

#include <algorithm>

#include "manifolds/manifold.hpp"
#include "manifolds/positive/marginals.hpp"

namespace rmopt {

/// Positive matrices whose rows and columns have given sums, under the Fisher metric Σ u v / x. A point keeps the
/// factor of its marginal system. See Douik and Hassibi, "Manifold optimization over the set of doubly stochastic
/// matrices".
class Couplings final : public Manifold {
 public:
  static ManifoldPtr doubly_stochastic(Index n);
  /// Throws kInvalidArgument unless the sums are positive and their totals agree.
  static ManifoldPtr with_marginals(ConstSpan row_sums, ConstSpan col_sums);
  Couplings(std::string name, Buffer row_sums, Buffer col_sums);

  std::string name() const override { return name_; }
  Capabilities capabilities() const override;
  Index dimension() const override { return (shape().rows - 1) * (shape().cols - 1); }
  Index scratch_size() const override { return Manifold::scratch_size() + 4 * padded(size()); }
  std::vector<std::string_view> retractions() const override { return {"sinkhorn"}; }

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
    return "the largest relative error in the sum of a row or column, taken as infinite unless every entry is "
           "positive,";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;

  /// The coordinates are v / √x.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;

  void inverse_retract(Point x, Point y, Span v) const override;

 private:
  // The functions of marginals.hpp take wide matrices, so a tall one is handed to them transposed.
  bool is_tall() const { return shape().rows > shape().cols; }
  Index order() const { return std::min(shape().rows, shape().cols); }
  Marginals wide_marginals() const;
  MatrixView<double> wide_copy(Scratch& scratch, ConstSpan array) const;
  void store(MatrixView<const double> wide, Span array) const;
  /// Scales a positive array to a point.
  bool balance(MutablePoint y) const;

  std::string name_;
  Buffer row_sums_;
  Buffer col_sums_;
};

}  // namespace rmopt
