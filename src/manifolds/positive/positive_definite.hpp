#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// The set of symmetric positive definite matrices, whatever the metric. A point is one that `prepare` accepts.
class PositiveDefinite : public Manifold {
 public:
  Index dimension() const final { return order() * (order() + 1) / 2; }
  Index coordinate_size() const final { return dimension(); }

  void project(Point x, ConstSpan array, Span v) const final;
  bool nearest(ConstSpan array, MutablePoint y) const final;
  double infeasibility(ConstSpan array) const final;
  std::string_view infeasibility_formula() const final {
    return "|X - X'| / |2X|, taken as infinite unless X is positive definite,";
  }
  void random_point(Random& random, MutablePoint y) const final;

 protected:
  PositiveDefinite(Shape shape, Index cache_size) : Manifold(shape, cache_size) {}

  Index order() const { return shape().rows; }
  MatrixView<const double> read(ConstSpan values) const { return as_const_matrix(values, order(), order()); }
  MatrixView<double> write(Span values) const { return as_matrix(values, order(), order()); }
  /// One triangle of the symmetric part of `a`, scaled so that it has the same norm.
  void pack(MatrixView<const double> a, Span coordinates) const;
  void unpack(ConstSpan coordinates, MatrixView<double> a) const;
};

}  // namespace rmopt
