#pragma once

#include "manifolds/low_rank/fixed_rank.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// Matrices of one rank, stored whole, under the Euclidean metric. A point keeps its thin SVD, X = U Σ Vᵀ: U, then Σ,
/// then V. A matrix of lower rank counts as a point, whose lost singular values are at the size of rounding.
class FixedRankDense final : public Manifold {
 public:
  FixedRankDense(Index rows, Index cols, Index rank);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return (rows() + cols() - rank_) * rank_; }
  Index scratch_size() const override { return Manifold::scratch_size() + 4 * cache_size(); }
  std::vector<std::string_view> retractions() const override { return {"svd"}; }

  bool prepare(MutablePoint x) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const override;
  bool nearest(ConstSpan array, MutablePoint y) const override;
  double infeasibility(ConstSpan array) const override;
  std::string_view infeasibility_formula() const override {
    return "the share of its norm beyond that rank, taken as infinite for 0,";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

  /// The SVD in a point's cache.
  template <class T>
  BasicThinSvd<T> factors(BasicPoint<T> x) const {
    return as_thin_svd(x.cache, rows(), cols(), rank_);
  }
  /// Writes the array of a point whose SVD is in its cache. Lost singular values are raised to the rounding in the
  /// largest, or if that is lost too, in `fallback_size`.
  [[nodiscard]] bool expand(MutablePoint y, double fallback_size) const;

 private:
  Index rows() const { return shape().rows; }
  Index cols() const { return shape().cols; }
  MatrixView<const double> read(ConstSpan values) const { return as_const_matrix(values, rows(), cols()); }
  MatrixView<double> write(Span values) const { return as_matrix(values, rows(), cols()); }

  TangentHalves split(Scratch& scratch, Point x, ConstSpan array) const;
  void join(Point x, TangentHalves halves, Span v) const;
  bool multiply_out(MutablePoint y) const;

  Index rank_;
};

}  // namespace rmopt
