#pragma once

#include "linalg/buffer.hpp"
#include "linalg/matrix.hpp"

namespace rmopt {

/// Slots for the pairs (s, y) of a quasi-Newton method, with all its work on them fused into two passes.
class Pairs {
 public:
  /// The four products that each slot has with the latest change y and the gradient g.
  enum Product { kStepChange, kStepGradient, kChangeChange, kChangeGradient };

  Pairs(Index size, Index slots);

  /// Sets a slot to s = new_x − x and y = new_g − g, and returns s·s. Writes the products with that y and with new_g
  /// of the first products.size() / 4 slots, which include this one.
  double replace(Index slot, ConstSpan x, ConstSpan new_x, ConstSpan g, ConstSpan new_g, Span products);

  /// Writes the products with g, in the same layout. The others are overwritten.
  void multiply(ConstSpan g, Span products) const;

  struct Combination {
    double dot_with_gradient;
    double squared_norm;
  };

  /// out = a g + Σ weights[2i] sᵢ + weights[2i + 1] yᵢ.
  Combination combine(double a, ConstSpan g, ConstSpan weights, Span out) const;

 private:
  MatrixView<const double> columns(Index first_row, Index rows, Index count) const {
    return {values_.data() + first_row, rows, count, stride_};
  }

  Index size_;
  Index stride_;
  Buffer values_;
};

}  // namespace rmopt
