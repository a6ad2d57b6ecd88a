#pragma once

#include <memory>

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// Bounds on the doubles of an array, for the box term and the box constraint. Copies share the bounds.
class Box {
 public:
  /// Each side has one bound for all entries, one for each, or none. Bounds may be infinite or equal. Refuses NaN and
  /// an empty box, and names the entry.
  Box(ConstSpan lower, ConstSpan upper);

  /// Throws kInvalidArgument unless it has bounds for an array of `size` doubles.
  void require_size(Index size) const;

  double lower(Index i) const { return (*lower_)[i * stride_]; }
  double upper(Index i) const { return (*upper_)[i * stride_]; }

  /// `out` may be `y`.
  void project(ConstSpan y, Span out) const;
  /// The Euclidean distance from y. It takes an array like y from the Scratch.
  double distance(ConstSpan y) const;

 private:
  std::shared_ptr<const Buffer> lower_;
  std::shared_ptr<const Buffer> upper_;
  Index stride_;  ///< 0 if one pair of bounds serves all entries.
};

}  // namespace rmopt
