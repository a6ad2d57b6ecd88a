#pragma once

#include "manifolds/low_rank/fixed_rank.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// Matrices X = LRᵀ of one rank, each held as its factors L and R, with the Euclidean geometry of X: a solver takes the
/// same steps as on FixedRankDense. A point keeps the thin SVD of X, then the square P and Q of L = UP and R = VQ,
/// their inverses and their polar factors.
///
/// Any factors are UΣ^½W and VΣ^½W⁻ᵀ for some W. Of the velocities of L and R that move X alike, the tangent is the
/// one that holds W still, so that the factors stay as well balanced as they start.
class FixedRankFactored final : public Manifold {
 public:
  FixedRankFactored(Index rows, Index cols, Index rank);

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size() - rank_ * rank_; }
  Index scratch_size() const override { return 12 * size() + 96 * rank_ * rank_ + Manifold::scratch_size(); }
  std::vector<std::string_view> retractions() const override { return {"svd"}; }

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
    return "the columns of L or of R are dependent, so its distance";
  }
  void random_point(Random& random, MutablePoint y) const override;
  double length_scale(Point x) const override;
  void inverse_retract(Point x, Point y, Span v) const override;

  /// The coordinates of a tangent Z are ZV and the part of ZᵀU across V, with the polar factors of L and R in place of
  /// the singular vectors, which can jump.
  void to_coordinates(Point x, ConstSpan v, Span coordinates) const override;
  void from_coordinates(Point x, ConstSpan coordinates, Span v) const override;
  void gradient_coordinates(Point x, ConstSpan euclidean, Span coordinates) const override;

 private:
  enum Square { kP, kQ, kInverseP, kInverseQ, kPolarP, kPolarQ, kSquareCount };

  /// A matrix Z by its products with the singular vectors, which are all that its tangent part depends on.
  struct Shadow {
    MatrixView<double> left;   ///< Z V.
    MatrixView<double> right;  ///< ZᵀU.
  };

  /// How much the part of each half along the singular vectors counts towards the block UᵀZV.
  struct Shares {
    double left;
    double right;
  };

  template <class T>
  MatrixView<T> left(BasicSpan<T> array) const {
    return {array.data(), rows_, rank_, rows_};
  }
  template <class T>
  MatrixView<T> right(BasicSpan<T> array) const {
    return {array.data() + rows_ * rank_, cols_, rank_, cols_};
  }
  template <class T>
  BasicThinSvd<T> factors(BasicPoint<T> x) const {
    return as_thin_svd(x.cache, rows_, cols_, rank_);
  }
  template <class T>
  MatrixView<T> square(BasicPoint<T> x, Square which) const {
    return {x.cache.data() + size() + rank_ + which * rank_ * rank_, rank_, rank_, rank_};
  }

  TangentHalves halves_of(Scratch& scratch, Point x, ConstSpan v) const;
  Shadow shadow_of_gradient(Scratch& scratch, Point x, ConstSpan gradient) const;
  Shadow empty_shadow(Scratch& scratch) const;
  void add_shadow(Point x, ConstMatrix<double> a, ConstMatrix<double> b, Shadow sum) const;
  void lift(Point x, TangentHalves halves, Shares shares, Span v) const;
  /// The tangent part of a matrix.
  void lift(Point x, Shadow shadow, Span v) const { lift(x, {shadow.left, shadow.right}, {0.5, 0.5}, v); }
  bool complete_squares(MutablePoint x) const;
  bool expand(MutablePoint y, ConstMatrix<double> balance) const;

  Index rows_;
  Index cols_;
  Index rank_;
};

}  // namespace rmopt
