#pragma once

#include "solvers/methods/least_squares/linear_model.hpp"

namespace rmopt {

/// Keeps the steps of a linear model inside the boxes of a problem, each of which is on a plain block.
class StepBounds {
 public:
  StepBounds(const Problem& problem, const TangentBasis& basis);

  bool exist() const { return !lower_.empty(); }

  /// Sets to kHeld the scale of each coordinate that is on a bound which the gradient pushes it against.
  void hold_binding(Point x, ConstSpan gradient, Span scales) const;
  /// The norm of the gradient without those coordinates.
  double free_norm(Point x, ConstSpan gradient) const;
  bool allow(Point x, ConstSpan step) const;

  /// Turns a step that leaves the boxes into one that does not. It stops each coordinate that crosses a bound there and
  /// solves for the others again, a few times over, and keeps the best of those steps.
  void confine(Point x, LinearModel& model, ConstSpan scales, double radius, Span step) const;
  /// Puts exactly on its bound each entry of y = x + step that the step took there.
  void snap(Point x, ConstSpan step, MutablePoint y) const;

 private:
  double room_below(Point x, Index j) const { return lower_[entries_[j]] - x.values[entries_[j]]; }
  double room_above(Point x, Index j) const { return upper_[entries_[j]] - x.values[entries_[j]]; }
  bool is_binding(Point x, ConstSpan gradient, Index j) const;

  Buffer lower_;
  Buffer upper_;
  /// For each coordinate, its entry in the array. A curved factor has no bounds, so any of its entries serves.
  std::vector<Index> entries_;
};

}  // namespace rmopt
