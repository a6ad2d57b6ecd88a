#include "parts/maps/loss.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Loss::Loss(std::string_view name, double scale, Index group_size)
    : scale_(positive_number("the scale of the loss", scale)), group_size_(positive_size("group_size", group_size)) {
  static constexpr std::array<std::string_view, 5> kNames{"squared", "huber", "soft_l1", "cauchy", "arctan"};
  const auto* found = std::find(kNames.begin(), kNames.end(), name);
  if (found == kNames.end()) fail(Status::kUnknownName, "unknown loss \"", name, "\"; ", suggestion(name, kNames));
  kind_ = static_cast<Kind>(found - kNames.begin());
}

void Loss::require_size(Index count) const {
  require(count % group_size_ == 0, "group_size is ", group_size_, "; it must divide the number of residuals, ", count);
}

double Loss::rho(double length) const {
  const double square = length * length;
  switch (kind_) {
    case Kind::kHuber:
      return length <= 1 ? square : 2 * length - 1;
    case Kind::kSoftL1:
      // 2 (√(1 + z) − 1) would lose the digits of a small z.
      return 2 * length * (length / (1 + std::hypot(1.0, length)));
    case Kind::kCauchy:
      return std::isinf(square) ? 2 * std::log(length) : std::log1p(square);
    case Kind::kArctan:
      return std::atan(square);
    default:
      return square;
  }
}

double Loss::rho_slope(double length) const {
  const double square = length * length;
  switch (kind_) {
    case Kind::kHuber:
      return length <= 1 ? 1 : 1 / length;
    case Kind::kSoftL1:
      return 1 / std::hypot(1.0, length);
    case Kind::kCauchy:
      return 1 / (1 + square);
    case Kind::kArctan:
      return 1 / (1 + square * square);
    default:
      return 1;
  }
}

double Loss::group_length(ConstSpan residuals, Index first) const {
  return (group_size_ == 1 ? std::abs(residuals[first]) : norm(residuals.part(first, group_size_))) / scale_;
}

double Loss::value(ConstSpan residuals) const {
  if (kind_ == Kind::kSquared) return squared_norm(residuals) / 2;
  double sum = 0;
  for (Index first = 0; first < residuals.size(); first += group_size_) sum += rho(group_length(residuals, first));
  return scale_ * (scale_ * sum) / 2;
}

void Loss::weights(ConstSpan residuals, Span out) const {
  if (kind_ == Kind::kSquared) return fill(out, 1);
  for (Index first = 0; first < residuals.size(); first += group_size_) {
    std::fill_n(&out[first], group_size_, rho_slope(group_length(residuals, first)));
  }
}

}  // namespace rmopt
