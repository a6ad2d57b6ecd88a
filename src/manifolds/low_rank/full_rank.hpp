#pragma once

#include "linalg/factorisations/low_rank.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// The open set of square or tall matrices of full rank, and what its quotient shares with it. A point keeps its right
/// singular vectors and then its singular values, in no order.
class FullRank : public Manifold {
 public:
  FullRank(Index rows, Index cols) : FullRank("FullRank", rows, cols, kClearOfRounding) {}

  std::string name() const override;
  Capabilities capabilities() const override;
  Index dimension() const override { return size(); }
  std::vector<std::string_view> retractions() const final { return {"exp"}; }

  bool prepare(MutablePoint x) const final;
  void project(Point x, ConstSpan array, Span v) const override;
  bool retract(Point x, ConstSpan v, double t, MutablePoint y) const final;
  void hessian(Point x, ConstSpan /*gradient*/, ConstSpan product, ConstSpan /*v*/, Span out) const final {
    project(x, product, out);
  }
  bool nearest(ConstSpan array, MutablePoint y) const final;
  double infeasibility(ConstSpan array) const final;
  std::string_view infeasibility_formula() const final { return "its columns are dependent, so its distance"; }

  bool exp(Point x, ConstSpan v, double t, MutablePoint y) const final { return retract(x, v, t, y); }
  void log(Point x, Point y, Span v) const override;
  void inverse_retract(Point x, Point y, Span v) const override;
  void retraction_derivative(Point x, ConstSpan v, ConstSpan u, Span out) const final;
  void retraction_derivative_adjoint(Point x, ConstSpan /*v*/, ConstSpan array, Span out) const final {
    project(x, array, out);
  }

  Index rows() const { return shape().rows; }
  Index cols() const { return shape().cols; }
  MatrixView<const double> read(ConstSpan values) const { return as_const_matrix(values, rows(), cols()); }
  MatrixView<double> write(Span values) const { return as_matrix(values, rows(), cols()); }
  MatrixView<const double> right_vectors(Point x) const { return as_const_matrix(x.cache, cols(), cols()); }
  ConstSpan singular_values(Point x) const { return x.cache.part(cols() * cols(), cols()); }

 protected:
  /// A retraction raises a lost singular value to `raised_level` times the largest.
  FullRank(std::string_view kind, Index rows, Index cols, double raised_level);

 private:
  bool raise_rank(MutablePoint y, double level, double fallback_size) const;

  double raised_level_;
};

}  // namespace rmopt
