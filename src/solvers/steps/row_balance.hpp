#pragma once

#include "problem/term_argument.hpp"

namespace rmopt {

/// The relative sizes S of the rows of a box's operator or Jacobian J. Constraints are often in units that differ by
/// orders of magnitude, and one prox step μ for all would leave the small rows unenforced. The projection onto a box is
/// the same for every μ, so each row can have its own, μS², as if the operator were S⁻¹J. For any other term, S is the
/// identity.
class RowBalance {
 public:
  /// The rows of the identity differ only if the entries of the point have units.
  explicit RowBalance(const TermEntry& entry, bool has_units = false);

  /// Estimates S. If `least` is not empty, no row counts as smaller than its entry there. `units`, if not empty, are
  /// the relative sizes of the entries of the block.
  void measure(const TermArgument& argument, ConstSpan least = {}, ConstSpan units = {});
  bool is_identity() const { return !is_uneven_; }

  /// y = S y, and y = S⁻¹ y. The sizes are powers of two, so these do not round.
  void multiply(Span y) const;
  void divide(Span y) const;

 private:
  Buffer sizes_;
  bool is_uneven_ = false;
};

}  // namespace rmopt
