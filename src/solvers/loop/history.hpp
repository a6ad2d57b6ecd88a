#pragma once

#include <vector>

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// The statistics of each iteration, and the latest iterates.
class History {
 public:
  History(Index columns, Index point_size) : columns_(columns), point_size_(point_size) {}

  /// Forgets all, and keeps the memory.
  void clear();

  /// Makes room for `rows` iterations and `iterates` points (−1 for all), of which `expected` will be needed.
  void reserve(Index rows, Index iterates, Index expected);

  /// Makes sure that the next call of `row` or `keep` cannot fail.
  void make_room(Index iteration, bool for_row);

  /// The statistics of an iteration, to be written. Rows that were skipped hold NaN.
  Span row(Index iteration);
  Index rows() const { return static_cast<Index>(values_.size()) / columns_; }
  double at(Index iteration, Index column) const { return values_[iteration * columns_ + column]; }

  void keep(Index iteration, ConstSpan point);
  /// Throws kInvalidArgument if it was not kept.
  ConstSpan iterate(Index iteration) const;

 private:
  Index columns_;
  Index point_size_;
  std::vector<double> values_;

  Index limit_ = 0;
  std::vector<Buffer> points_;  // A ring of `count_` points from `oldest_`; the rest are spare.
  Index oldest_ = 0;
  Index count_ = 0;
  Index latest_iteration_ = -1;
};

}  // namespace rmopt
