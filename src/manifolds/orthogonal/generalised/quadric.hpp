#pragma once

#include "linalg/factorisations/lyapunov.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// Tall matrices on which the form XᵀBX has a given value, for a symmetric or a skew B, under the Euclidean metric.
/// The normals are BXS, where S has the symmetry of B. A point keeps BX and its right singular pairs.
class Quadric : public Manifold {
 public:
  Index scratch_size() const override { return Manifold::scratch_size() + 8 * padded(size()); }

  bool prepare(MutablePoint x) const override;
  void project(Point x, ConstSpan array, Span v) const override;
  void hessian(Point x, ConstSpan gradient, ConstSpan product, ConstSpan v, Span out) const final;

 protected:
  /// A subclass may keep `extra_cache` more doubles with a point, at the end of its cache.
  Quadric(Shape shape, Symmetry symmetry, Index extra_cache = 0)
      : Manifold(shape, shape.size() + shape.cols * (shape.cols + 1) + extra_cache), symmetry_(symmetry) {}

  /// out = B a.
  virtual void apply_form(MatrixView<const double> a, MatrixView<double> out) const = 0;

  Index rows() const { return shape().rows; }
  Index cols() const { return shape().cols; }
  MatrixView<const double> read(ConstSpan array) const { return as_const_matrix(array, rows(), cols()); }
  MatrixView<double> write(Span array) const { return as_matrix(array, rows(), cols()); }
  /// Fills the rest of a cache that begins with BX.
  virtual bool factor_normals(MutablePoint x) const;

 private:
  SpanningMatrix<double> normals(Point x) const;

  Symmetry symmetry_;
};

}  // namespace rmopt
