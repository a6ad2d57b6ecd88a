#pragma once

#include <cstdint>
#include <numeric>
#include <vector>

#include "support/span.hpp"

namespace rmopt {

/// The positions of a list of keys, sorted by key in linear time. Those of one key stay in order.
struct Buckets {
  /// Each key is from 0 to `count` − 1.
  Buckets(BasicSpan<const std::int32_t> keys, Index count) : starts(count + 1), positions(keys.size()) {
    for (const std::int32_t key : keys) ++starts[key];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (Index k = keys.size() - 1; k >= 0; --k) positions[--starts[keys[k]]] = static_cast<std::int32_t>(k);
  }

  BasicSpan<const std::int32_t> operator[](Index key) const {
    return {positions.data() + starts[key], starts[key + 1] - starts[key]};
  }

  std::vector<Index> starts;
  std::vector<std::int32_t> positions;
};

}  // namespace rmopt
