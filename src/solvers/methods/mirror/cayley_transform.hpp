#pragma once

#include "linalg/matrix.hpp"
#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// Y(t) = (I + tW/2)⁻¹ (I − tW/2) X with W = GXᴴ − XGᴴ, for any X and G of one shape: equation (3) of Jiang, Shi and
/// Tan, on a whole point or on a block of its rows. Adding XS to G, for a Hermitian S, does not change W, so G may be
/// the Euclidean gradient or its tangent part.
///
/// W has rank 2p at most. With more rows than that it is never formed, and the system to solve has order 2p.
template <class T>
class CayleyTransform {
 public:
  /// Distributed rows take the low-rank form, which needs only sums over them.
  CayleyTransform(Index rows, Index cols, bool is_distributed = false);

  /// Writes Y'(0) = −WX. `unit` is positive, and about the norm of G.
  void aim(ConstMatrix<T> x, ConstMatrix<T> g, double unit, MatrixView<T> velocity);

  /// Writes Y(t), given the arguments of the last `aim`. False if the step overflows.
  [[nodiscard]] bool reach(ConstMatrix<T> x, ConstMatrix<T> g, ConstMatrix<T> velocity, double t, MatrixView<T> y);

  /// The cost of either function, in the unit of parallel_for.
  double work() const { return static_cast<double>(rows_ * order_) * static_cast<double>(cols_ + 4) / 4; }

 private:
  /// The k-th square matrix in the storage.
  MatrixView<T> square(Index k) {
    const Index size = order_ * order_ * kDoublesIn<T>;
    return as_matrix<T>(storage_.part(k * size, size), order_, order_);
  }

  Index rows_;
  Index cols_;
  bool is_low_rank_;
  Index order_;
  double unit_ = 1;
  // Not from a Scratch, of which a worker thread has little.
  Buffer storage_;
};

}  // namespace rmopt
