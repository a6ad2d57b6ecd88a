#pragma once

#include "linalg/factorisations/low_rank.hpp"
#include "linalg/factorisations/lyapunov.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// The open set of square or tall matrices of full rank, and what its quotient shares with it. A point keeps its right
/// singular vectors and then its singular values, in no order.
template <class T>
class BasicFullRank : public Manifold {
 public:
  BasicFullRank(Index rows, Index cols) : BasicFullRank("FullRank", rows, cols, kClearOfRounding) {}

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
  MatrixView<const T> read(ConstSpan values) const { return as_const_matrix<T>(values, rows(), cols()); }
  MatrixView<T> write(Span values) const { return as_matrix<T>(values, rows(), cols()); }
  SpanningMatrix<T> spanning(Point x) const {
    return {read(x.values), as_const_matrix<T>(x.cache, cols(), cols()), values_in(x.cache)};
  }

 protected:
  /// A retraction raises a lost singular value to `raised_level` times the largest.
  BasicFullRank(std::string_view kind, Index rows, Index cols, double raised_level);

 private:
  template <class Double>
  BasicSpan<Double> values_in(BasicSpan<Double> cache) const {
    return cache.part(cache.size() - cols(), cols());
  }
  bool raise_rank(MutablePoint y, double level, double fallback_size) const;

  double raised_level_;
};

using FullRank = BasicFullRank<double>;

}  // namespace rmopt
