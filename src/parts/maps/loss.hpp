#pragma once

#include <string_view>

#include "support/span.hpp"

namespace rmopt {

/// The cost ½ Σ s² ρ(‖r‖² / s²) of residuals, where r runs over groups of consecutive ones and s is the scale.
class Loss {
 public:
  /// Half the sum of the squares.
  Loss() = default;
  /// Checks its arguments; include/rmopt/least_squares.h has the names.
  Loss(std::string_view name, double scale, Index group_size);

  /// Throws kInvalidArgument unless `count` residuals fall into whole groups.
  void require_size(Index count) const;

  double value(ConstSpan residuals) const;
  /// Writes ρ′ of its group for each residual. The gradient of the cost is these times the residuals.
  void weights(ConstSpan residuals, Span out) const;

 private:
  enum class Kind { kSquared, kHuber, kSoftL1, kCauchy, kArctan };

  /// In these, `length` is ‖r‖ / s.
  double rho(double length) const;
  double rho_slope(double length) const;
  double group_length(ConstSpan residuals, Index first) const;

  Kind kind_ = Kind::kSquared;
  double scale_ = 1;
  Index group_size_ = 1;
};

}  // namespace rmopt
