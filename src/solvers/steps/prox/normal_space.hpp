#pragma once

#include <vector>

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

/// The map Λ ↦ sym(Xᵀ(D ∘ XΛ)) + shifts ∘ Λ on the symmetric p×p matrices, factorised, for a real X with few columns.
class NewtonMatrix {
 public:
  explicit NewtonMatrix(Index p);

  /// False if it is not positive definite to rounding.
  [[nodiscard]] bool factorise(MatrixView<const double> x, MatrixView<const double> d, ConstSpan shifts);

  /// out = the Λ that it maps to `image`.
  void solve(ConstSpan image, Span out) const;

 private:
  void write_blocks(MatrixView<const double> x, MatrixView<const double> d, MatrixView<double> blocks) const;

  Index p_;
  // A pair of columns that hardly share rows is solved for by the diagonal alone. The factor is that of the others.
  Buffer diagonal_;
  std::vector<Index> places_;  // Of each entry of Λ in the factor, or −1.
  Index order_ = 0;
  Buffer factor_;
};

/// That map's diagonal without the shifts, as a p×p matrix. Where columns of X hardly share rows it spans many powers
/// of ten.
void write_newton_diagonal(MatrixView<const double> x, MatrixView<const double> d, Span out);

}  // namespace rmopt
