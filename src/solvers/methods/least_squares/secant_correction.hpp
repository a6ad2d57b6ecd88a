#pragma once

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// Gauss–Newton steps converge only linearly where the residuals stay large or the loss is robust, because JᵀJ is then
/// not the Hessian. This learns the difference from the latest steps: it is L-BFGS with (JᵀJ)⁻¹ as its first guess.
/// That needs no further solve, since (JᵀJ)⁻¹ times a change of the gradient is a change of the Gauss–Newton step.
class SecantCorrection {
 public:
  explicit SecantCorrection(Index size);

  void forget() { count_ = 0, has_origin_ = false; }

  /// Learns from the move to a point, and writes the corrected step there. False if it has nothing to correct with.
  [[nodiscard]] bool correct(ConstSpan gradient, ConstSpan gauss_newton, Span corrected);
  /// Notes the step that leaves the point of the latest `correct`.
  void leave_by(ConstSpan step);

 private:
  // The directions in which Gauss–Newton is slow are few: the soft modes of a long graph, or one for each outlier
  // that matters. Pairs that a run never gets to cost no memory.
  static constexpr Index kMemory = 16;

  /// While the step is still being taken, the changes hold the values at its origin.
  struct Pair {
    Buffer step;
    Buffer gradient_change;
    Buffer gauss_newton_change;
    double curvature = 0;
  };

  /// 0 is the one under way, and 1 the latest that is complete.
  Pair& pair(Index age) { return pairs_[(newest_ + age) % (kMemory + 1)]; }
  void complete_pair(ConstSpan gradient, ConstSpan gauss_newton);

  Pair pairs_[kMemory + 1];
  Index newest_ = 0;
  Index count_ = 0;
  bool has_origin_ = false;
};

}  // namespace rmopt
