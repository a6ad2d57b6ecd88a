#pragma once

#include <string>

#include "support/span.hpp"

namespace rmopt {

/// What a manifold of nonsingular matrices offers, as a second base, to explain an array that lies on or beyond its
/// edge.
class RankCheck {
 public:
  virtual ~RankCheck() = default;

  /// Empty if the array is clear of the edge by more than its rounding. Otherwise its rank, and the way out.
  virtual std::string rank_fault(ConstSpan array) const = 0;
};

}  // namespace rmopt
