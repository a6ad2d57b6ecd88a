#pragma once

#include "solvers/methods/active_set/faces.hpp"

namespace rmopt {

/// Learns a step for each entry, the inverse of its curvature, so that variables may have any units.
///
/// For steps s that are conjugate, with changes y of the gradient, the Hessian is Σ y yᵀ / s·y. The diagonal of that
/// sum over the latest steps is taken for the Hessian's, up to a factor. It follows the unit of each entry exactly.
/// Its scatter does harm where the entries are alike, so they share one step unless it fits the secants better.
class EntrySteps {
 public:
  explicit EntrySteps(Index size) : recent_(size), older_(size) {}

  void clear();

  /// Learns from a step s and a change y with s·y = `curvature`, and rewrites the steps of the faces. False, with
  /// those steps as they were, if it shows nothing of the free entries. Unless it `has_landed`, the entries that were
  /// on their way to a bound count as free, since it may be their steps that were too long.
  bool learn(Faces& faces, ConstSpan step, ConstSpan change, double curvature, bool has_landed);

 private:
  void compare_fits(const Faces& faces, ConstSpan step, ConstSpan change_squares, double change_square);

  // Two sums take turns, so that a curvature that was once huge is forgotten whole.
  Buffer recent_;
  Buffer older_;
  Index count_ = 0;       // Of the steps in the recent sum.
  double advantage_ = 0;  // The logarithm of the factor by which it has fitted better than one step, lately.
};

}  // namespace rmopt
