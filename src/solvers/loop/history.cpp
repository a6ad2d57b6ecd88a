#include "solvers/loop/history.hpp"

#include <algorithm>

#include "linalg/vector.hpp"
#include "solvers/loop/options.hpp"
#include "support/error.hpp"

namespace rmopt {

void History::clear() {
  values_.clear();
  oldest_ = count_ = 0;
  latest_iteration_ = -1;
}

void History::reserve(Index rows, Index iterates, Index expected) {
  values_.reserve(rows * columns_);
  const Index limit = iterates < 0 ? kUnlimited : iterates;
  if (limit != limit_) {
    const Index dropped = std::max<Index>(count_ - limit, 0);
    std::rotate(points_.begin(), points_.begin() + oldest_, points_.begin() + count_);
    points_.erase(points_.begin(), points_.begin() + dropped);
    count_ -= dropped;
    oldest_ = 0;
    limit_ = limit;
  }
  // A long run may well end early, so beyond this much the points are allocated as they come.
  const Index affordable = std::max<Index>((Index{1} << 24) / (point_size_ + 16), 8);
  const Index wanted = iterates < 0 ? 0 : std::min({iterates, expected, affordable});
  while (static_cast<Index>(points_.size()) < wanted) points_.push_back(Buffer::uninitialised(point_size_));
}

void History::make_room(Index iteration, bool for_row) {
  const auto needed = static_cast<std::size_t>((iteration + 1) * columns_);
  if (for_row && needed > values_.capacity()) values_.reserve(2 * needed);
  if (count_ < limit_ && count_ == static_cast<Index>(points_.size())) {
    points_.push_back(Buffer::uninitialised(point_size_));
  }
}

Span History::row(Index iteration) {
  values_.resize((iteration + 1) * columns_, kNaN);
  return {values_.data() + iteration * columns_, columns_};
}

void History::keep(Index iteration, ConstSpan point) {
  if (limit_ == 0 || (count_ > 0 && iteration == latest_iteration_)) return;
  latest_iteration_ = iteration;
  if (count_ < limit_) return copy(point, points_[count_++]);
  copy(point, points_[oldest_]);
  oldest_ = (oldest_ + 1) % count_;
}

ConstSpan History::iterate(Index iteration) const {
  require(count_ > 0, "iterate ", iteration, " was not kept; set the option \"keep_iterates\" before the run");
  const Index first = latest_iteration_ - count_ + 1;
  require(iteration >= first && iteration <= latest_iteration_, "iterate ", iteration, " is not among those kept, ",
          first, " to ", latest_iteration_, "; the option \"keep_iterates\" says how many are");
  return points_[(oldest_ + iteration - first) % count_];
}

}  // namespace rmopt
