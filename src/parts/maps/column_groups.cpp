#include "parts/maps/column_groups.hpp"

#include <algorithm>
#include <utility>

#include "support/arguments.hpp"
#include "support/buckets.hpp"

namespace rmopt {

ColumnGroups::ColumnGroups(Index rows, Index cols, const Pattern& pattern) : rows_(rows) {
  require_memory("the groups of columns", 4 * static_cast<double>(rows + cols + pattern.size()));
  list_places(cols, pattern);
  const std::vector<std::int32_t> colours = colour(cols, pattern);
  Buckets groups(colours, count_);
  group_starts_ = std::move(groups.starts);
  members_ = std::move(groups.positions);
}

// Of several entries at one place, the first takes the whole derivative.
void ColumnGroups::list_places(Index cols, const Pattern& pattern) {
  const Buckets by_column(pattern.cols, cols);
  std::vector<Index> last_column(rows_, -1);
  column_starts_.push_back(0);
  for (Index column = 0; column < cols; ++column) {
    for (const std::int32_t entry : by_column[column]) {
      const std::int32_t row = pattern.rows[entry];
      if (std::exchange(last_column[row], column) != column) places_.push_back({row, entry});
    }
    column_starts_.push_back(std::ssize(places_));
  }
}

// Each column joins the first group in which it shares no row with an earlier column.
std::vector<std::int32_t> ColumnGroups::colour(Index cols, const Pattern& pattern) {
  const Buckets by_row(pattern.rows, rows_);
  std::vector<std::int32_t> colours(cols);
  std::vector<Index> barred_for(cols, -1);
  for (Index column = 0; column < cols; ++column) {
    for_entries(column, [&](Index row, Index /*entry*/) {
      for (const std::int32_t entry : by_row[row]) {
        if (pattern.cols[entry] < column) barred_for[colours[pattern.cols[entry]]] = column;
      }
    });
    while (barred_for[colours[column]] == column) ++colours[column];
    count_ = std::max<Index>(count_, colours[column] + 1);
  }
  return colours;
}

}  // namespace rmopt
