#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// Coordinates for the normal spaces of a manifold with the Euclidean metric, which keep dot products. With orthonormal
/// columns they are the Hermitian p×p matrix Λ of the normal XΛ, and otherwise the normal's own array.
class NormalSpace {
 public:
  explicit NormalSpace(const Manifold& manifold);

  /// Of the coordinates, in doubles.
  Index size() const { return size_; }

  /// Those of the normal part of `array`.
  void coordinates(Point x, ConstSpan array, Span out) const;

  /// out = base + the normal with these coordinates. An empty `base` is 0, and `out` may be `base`.
  void add(Point x, ConstSpan base, ConstSpan coordinates, Span out) const;

 private:
  const Manifold& manifold_;
  bool is_small_;
  Index size_;
};

/// The map Λ ↦ sym(Xᵀ(D ∘ XΛ)) + shift · Λ on the symmetric p×p matrices, factorised, for a real X with few columns.
class NewtonMatrix {
 public:
  explicit NewtonMatrix(Index p) : p_(p), order_(p * (p + 1) / 2), factor_(order_ * order_) {}

  /// False if it is not positive definite to rounding.
  [[nodiscard]] bool factorise(MatrixView<const double> x, MatrixView<const double> d, double shift);

  /// out = the Λ that it maps to `image`.
  void solve(ConstSpan image, Span out) const;

 private:
  Index p_;
  Index order_;
  Buffer factor_;
};

/// The inverse of that map's diagonal, as a p×p matrix. Where columns of X hardly share rows it spans many powers of
/// ten.
void invert_newton_diagonal(MatrixView<const double> x, MatrixView<const double> d, double shift, Span out);

}  // namespace rmopt
