#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// The relative sizes S of the rows of a box's operator. Constraints are often in units that differ by orders of
/// magnitude, and one μ for all would leave the small rows unenforced. The projection onto a box is the same for every
/// μ, so each row can have its own, μS², as if the operator were S⁻¹A. For any other term, S is the identity.
class RowBalance {
 public:
  explicit RowBalance(const TermEntry& entry);

  /// Estimates S for a term that has an operator, and returns the norm of S⁻¹A.
  double measure(const TermEntry& entry);

  /// y = S y, and y = S⁻¹ y. The sizes are powers of two, so these do not round.
  void multiply(Span y) const;
  void divide(Span y) const;

 private:
  Buffer sizes_;
  bool is_uneven_ = false;
};

}  // namespace rmopt
