#pragma once

#include <optional>
#include <vector>

#include "linalg/runtime/buffer.hpp"
#include "parts/box.hpp"
#include "parts/maps/column_groups.hpp"

namespace rmopt {

/// Forward differences take one evaluation for a group of columns, and give about 8 digits. Central ones take two,
/// give about 10, and also notice a step that is too long.
enum class DifferenceOrder { kForward, kCentral };

/// The Jacobian of a map by differences. A column's first step is relative to its own variable. Where the change in
/// the map then drowns in rounding, or bends too much, it tries other steps and keeps the best.
class JacobianDifferences {
 public:
  /// Both must outlive it.
  JacobianDifferences(const Map& map, const ColumnGroups& groups);

  /// The map is then evaluated inside the box only, by one-sided differences where need be.
  void keep_within(Box box) { box_ = std::move(box); }

  /// `values` is c(x). False if the map has no value on either side of x.
  [[nodiscard]] bool differentiate(ConstSpan x, ConstSpan values, DifferenceOrder order, Span entries);

 private:
  struct Column {
    double step;         ///< To try next, or 0 once the column is settled.
    double offsets[2];   ///< Of the two points from x, in the latest try.
    double change;       ///< The largest change of the map in that try.
    double bend;         ///< The relative difference of its two slopes.
    double least_error;  ///< Of the try whose result is in the entries.
  };

  enum class Side { kEither, kAbove, kBelow };

  bool evaluate_group(Index group, ConstSpan x);
  bool evaluate_on(Side side, Index group, ConstSpan x);
  void place(Side side, Index j, double x);
  double slope(const Column& column, Index row, ConstSpan values) const;
  void measure(Index j, ConstSpan values);
  void store(Index j, ConstSpan values, Span entries) const;
  double rounding_error(Index j) const;
  void judge(Index j, double x, ConstSpan values, Span entries, bool is_stored);

  const Map& map_;
  const ColumnGroups& groups_;
  std::optional<Box> box_;
  std::vector<Column> columns_;
  Buffer moved_;
  Buffer moved_values_[2];
  Buffer magnitudes_;  ///< Of the numbers whose rounding shows in each row.
  int points_ = 1;
  double precision_ = 0;
  double relative_step_ = 0;
};

}  // namespace rmopt
