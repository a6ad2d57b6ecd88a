#pragma once

#include "linalg/matrix.hpp"
#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// Slots for the pairs (s, z) of a quasi-Newton method, with all its work on them fused into two passes. s is a step,
/// and z the change in the preconditioned gradient, which without a preconditioner is the change y in the gradient.
class Pairs {
 public:
  /// The four products that each slot has with the latest change y and the gradient g.
  enum Product { kStepChange, kStepGradient, kChangeChange, kChangeGradient };

  /// Single precision halves the memory and the time of a pass. Each entry keeps seven digits, however small it is.
  enum class Precision { kDouble, kSingle };

  Pairs(Index size, Index slots, Precision precision = Precision::kDouble);

  /// An array before and after a step.
  struct Change {
    ConstSpan from;
    ConstSpan to;
    /// The change is of_to · to + of_from · from.
    double of_to = 1;
    double of_from = -1;
    /// Its norm, to within twenty decades, so that single precision has the range for it.
    double unit = 1;
  };

  /// Fills a slot, and returns s·s. Writes the products with y and with the new gradient of the first
  /// products.size() / 4 slots, which include this one.
  double replace(Index slot, Change point, Change gradient, Change preconditioned, Span products);

  /// Writes the products with g, in the same layout. The others are overwritten.
  void multiply(ConstSpan g, Span products) const;

  struct Combination {
    double dot_with_gradient;
    double squared_norm;
  };

  /// out = a h + Σ weights[2i] sᵢ + weights[2i + 1] zᵢ, for the preconditioned form h of g.
  Combination combine(double a, ConstSpan h, ConstSpan g, ConstSpan weights, Span out) const;

 private:
  template <class T>
  MatrixView<const T> columns(Index first_row, Index rows, Index count) const {
    return {reinterpret_cast<const T*>(values_.data()) + first_row, rows, count, stride_};
  }
  void add_dots(Index first_row, Index rows, Index count, const double* x, const double* y, double* sums) const;
  void restore_units(Span products) const;

  bool is_single_;
  Index size_;
  Index stride_;
  Buffer values_;
  Buffer units_;  // Of the columns that are stored in single precision.
};

}  // namespace rmopt
