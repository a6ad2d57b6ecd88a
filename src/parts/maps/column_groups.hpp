#pragma once

#include <vector>

#include "parts/maps/map.hpp"

namespace rmopt {

/// The columns of a Jacobian, in groups whose members share no row. One evaluation of the map then gives a difference
/// for every column of a group (Curtis, Powell and Reid, 1974).
class ColumnGroups {
 public:
  /// For a dense Jacobian, where each column is a group.
  ColumnGroups(Index rows, Index cols) : rows_(rows), count_(cols) {}
  ColumnGroups(Index rows, Index cols, const Pattern& pattern);

  Index count() const { return count_; }

  /// Calls body(column) for the members of a group.
  template <class Body>
  void for_members(Index group, const Body& body) const {
    if (is_dense()) return body(group);
    for (Index k = group_starts_[group]; k < group_starts_[group + 1]; ++k) body(members_[k]);
  }

  /// Calls body(row, position among the Jacobian's entries) once for each row in which a column has an entry.
  template <class Body>
  void for_entries(Index column, const Body& body) const {
    if (is_dense()) {
      for (Index row = 0; row < rows_; ++row) body(row, row + column * rows_);
      return;
    }
    for (Index k = column_starts_[column]; k < column_starts_[column + 1]; ++k) body(places_[k].row, places_[k].entry);
  }

 private:
  struct Place {
    std::int32_t row;
    std::int32_t entry;
  };

  bool is_dense() const { return column_starts_.empty(); }
  void list_places(Index cols, const Pattern& pattern);
  std::vector<std::int32_t> colour(Index cols, const Pattern& pattern);

  Index rows_;
  Index count_ = 0;
  std::vector<Index> column_starts_;
  std::vector<Place> places_;
  std::vector<Index> group_starts_;
  std::vector<std::int32_t> members_;
};

}  // namespace rmopt
