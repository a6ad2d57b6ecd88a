#pragma once

#include "manifolds/manifold.hpp"
#include "manifolds/rank_check.hpp"

namespace rmopt {

/// The set of real symmetric or complex Hermitian positive definite matrices, whatever the metric. A point is one that
/// `prepare` accepts.
template <class T>
class PositiveDefinite : public Manifold, public RankCheck {
 public:
  Index dimension() const final { return kIsComplex<T> ? order() * order() : order() * (order() + 1) / 2; }
  Index coordinate_size() const final { return dimension(); }

  void project(Point x, ConstSpan array, Span v) const final;
  bool nearest(ConstSpan array, MutablePoint y) const final;
  double infeasibility(ConstSpan array) const final;
  std::string_view infeasibility_formula() const final {
    return "|X - X'| / |2X|, taken as infinite unless X is positive definite,";
  }
  void random_point(Random& random, MutablePoint y) const final;
  std::string rank_fault(ConstSpan array) const final;

 protected:
  PositiveDefinite(Shape shape, Index cache_size) : Manifold(shape, cache_size) {}

  Index order() const { return shape().rows; }
  MatrixView<const T> read(ConstSpan values) const { return as_const_matrix<T>(values, order(), order()); }
  MatrixView<T> write(Span values) const { return as_matrix<T>(values, order(), order()); }
  /// One triangle of the Hermitian part of `a`, scaled so that it has the same norm.
  void pack(MatrixView<const T> a, Span coordinates) const;
  void unpack(ConstSpan coordinates, MatrixView<T> a) const;
};

}  // namespace rmopt
