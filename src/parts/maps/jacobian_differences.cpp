#include "parts/maps/jacobian_differences.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// A column is settled once its error is within this factor of what a well-scaled variable gives.
constexpr double kErrorAllowance = 300;
// Enough to bring a step from a variable of size 1e12 down to a feature of size 1.
constexpr int kMostRetries = 5;
// The factor between tries where the map did not change at all, or changed out of all proportion.
constexpr double kBlindFactor = 1e3;
// A longer step, relative to its variable or to 1, says nothing of the slope at x.
constexpr double kLongestRelativeStep = 0.02;
// Equal steps to both sides would see no bend in a function that is odd about x, however long they were.
constexpr double kLopsidedness = 0.75;

// Values that all fit a float were computed in single precision, unless they are round numbers such as 2 or 0.75.
bool looks_single(ConstSpan values) {
  constexpr int kRoundBits = 16;
  bool has_long_value = false;
  for (const double value : values) {
    if (std::abs(value) > FLT_MAX || value != static_cast<float>(value)) return false;
    int exponent = 0;
    const double leading = std::ldexp(std::frexp(value, &exponent), kRoundBits);
    has_long_value = has_long_value || leading != std::trunc(leading);
  }
  return has_long_value;
}

}  // namespace

JacobianDifferences::JacobianDifferences(const Map& map, const ColumnGroups& groups)
    : map_(map),
      groups_(groups),
      columns_(map.cols()),
      moved_(map.cols()),
      moved_values_{Buffer(map.rows()), Buffer(map.rows())},
      magnitudes_(map.rows()) {}

bool JacobianDifferences::differentiate(ConstSpan x, ConstSpan values, DifferenceOrder order, Span entries) {
  points_ = order == DifferenceOrder::kCentral ? 2 : 1;
  precision_ = looks_single(values) ? FLT_EPSILON : kEpsilon;
  relative_step_ = points_ == 2 ? std::cbrt(precision_) : std::sqrt(precision_);
  copy(x, moved_);
  fill(entries, 0);
  for (Index j = 0; j < x.size(); ++j) {
    const double step = relative_step_ * std::abs(x[j]);
    columns_[j] = {.step = std::isnormal(step) ? step : relative_step_, .least_error = kInfinity};
  }
  for (Index group = 0; group < groups_.count(); ++group) {
    if (!evaluate_group(group, x)) return false;
    groups_.for_members(group, [&](Index j) {
      measure(j, values);
      store(j, values, entries);
    });
  }

  // A small residual is a difference of large numbers, whose size shows in the products of J and x.
  for (Index i = 0; i < values.size(); ++i) magnitudes_[i] = std::abs(values[i]);
  for (Index j = 0; j < x.size(); ++j) {
    groups_.for_entries(j, [&](Index row, Index entry) {
      magnitudes_[row] = std::max(magnitudes_[row], std::abs(entries[entry] * x[j]));
    });
  }

  for (Index group = 0; group < groups_.count(); ++group) {
    for (int retry = 0; retry <= kMostRetries; ++retry) {
      bool is_settled = true;
      groups_.for_members(group, [&](Index j) {
        if (columns_[j].step == 0) return;
        if (retry > 0) measure(j, values);
        judge(j, x[j], values, entries, retry == 0);
        is_settled = is_settled && columns_[j].step == 0;
      });
      if (is_settled || retry == kMostRetries || !evaluate_group(group, x)) break;
    }
  }
  return true;
}

bool JacobianDifferences::evaluate_group(Index group, ConstSpan x) {
  for (int retry = 0; retry <= kMostRetries; ++retry) {
    for (const Side side : {Side::kEither, Side::kBelow, Side::kAbove}) {
      const bool was_tried = side == Side::kAbove && points_ == 1;
      if (!was_tried && evaluate_on(side, group, x)) return true;
    }
    groups_.for_members(group, [&](Index j) { columns_[j].step /= kBlindFactor; });
  }
  return false;
}

bool JacobianDifferences::evaluate_on(Side side, Index group, ConstSpan x) {
  groups_.for_members(group, [&](Index j) { place(side, j, x[j]); });
  for (int point = 0; point < points_; ++point) {
    groups_.for_members(group, [&](Index j) {
      moved_[j] = x[j] + columns_[j].offsets[point];
      if (box_ && columns_[j].offsets[point] != 0) moved_[j] = std::clamp(moved_[j], box_->lower(j), box_->upper(j));
    });
    const bool has_value = map_.value(moved_, moved_values_[point]);
    groups_.for_members(group, [&](Index j) { moved_[j] = x[j]; });
    if (!has_value) return false;
  }
  return true;
}

// The offsets are those that x + offset really has after rounding.
void JacobianDifferences::place(Side side, Index j, double x) {
  Column& column = columns_[j];
  const double above = box_ ? std::max(box_->upper(j) - x, 0.0) : kInfinity;
  const double below = box_ ? std::max(x - box_->lower(j), 0.0) : kInfinity;
  double first = column.step;
  double second = -kLopsidedness * first;
  if (points_ == 1 || side != Side::kEither || std::min(above, below) < first) {
    const double reach = points_ * first;
    const bool fits_both = std::min(above, below) >= reach;
    const bool goes_up = fits_both ? side != Side::kBelow : above >= below;
    first = (goes_up ? std::min(reach, above) : -std::min(reach, below)) / points_;
    second = 2 * first;
  }
  column.offsets[0] = (x + first) - x;
  column.offsets[1] = (x + second) - x;
  if (column.offsets[1] == column.offsets[0] && points_ == 2) column.offsets[0] = 0;
}

// Of the line or the parabola through the points. A variable with no room to move gets 0.
double JacobianDifferences::slope(const Column& column, Index row, ConstSpan values) const {
  const double a = column.offsets[0];
  const double b = column.offsets[1];
  if (a == 0) return 0;
  const double first = (moved_values_[0][row] - values[row]) / a;
  if (points_ == 1) return first;
  return b / (b - a) * first - a / (b - a) * ((moved_values_[1][row] - values[row]) / b);
}

void JacobianDifferences::measure(Index j, ConstSpan values) {
  Column& column = columns_[j];
  column.change = column.bend = 0;
  if (column.offsets[0] == 0) return;
  double disagreement = 0;
  groups_.for_entries(j, [&](Index row, Index /*entry*/) {
    const double change = moved_values_[0][row] - values[row];
    column.change = std::max(column.change, std::abs(change));
    disagreement = std::max(disagreement, std::abs(change - slope(column, row, values) * column.offsets[0]));
  });
  if (points_ == 2 && column.change > 0) column.bend = disagreement / column.change;
}

void JacobianDifferences::store(Index j, ConstSpan values, Span entries) const {
  groups_.for_entries(j, [&](Index row, Index entry) { entries[entry] = slope(columns_[j], row, values); });
}

double JacobianDifferences::rounding_error(Index j) const {
  double magnitude = 0;
  groups_.for_entries(j, [&](Index row, Index /*entry*/) { magnitude = std::max(magnitude, magnitudes_[row]); });
  return columns_[j].change > 0 ? precision_ * magnitude / columns_[j].change : kInfinity;
}

// Keeps the latest try if it is the best, and picks the next step. The error from rounding falls as 1 / step, and that
// from bending grows as step².
void JacobianDifferences::judge(Index j, double x, ConstSpan values, Span entries, bool is_stored) {
  Column& column = columns_[j];
  const double rounding = rounding_error(j);
  const double truncation = column.bend * column.bend;
  if (rounding + truncation < column.least_error) {
    column.least_error = rounding + truncation;
    if (!is_stored) store(j, values, entries);
  }
  const double ideal = precision_ / relative_step_;
  const double unit = std::max(std::abs(x), 1.0);
  double next = column.step;
  if (truncation > rounding) {
    next *= std::max(std::cbrt(rounding / truncation), 1 / kBlindFactor);
  } else if (rounding < 1) {
    // A forward difference cannot see that a step is too long, so it goes no further than the usual one.
    const double factor = std::min(rounding / ideal, std::cbrt(rounding / truncation));
    next = std::min(next * factor, std::max(next, unit * (points_ == 2 ? kLongestRelativeStep : relative_step_)));
  } else {
    next = std::min(std::max(next * kBlindFactor, unit * relative_step_), unit * kLongestRelativeStep);
  }
  const bool is_much_the_same = next > column.step / 4 && next < 4 * column.step;
  const bool is_settled = column.least_error <= kErrorAllowance * ideal || is_much_the_same || column.offsets[0] == 0;
  column.step = is_settled ? 0 : next;
}

}  // namespace rmopt
