#pragma once

#include <optional>

#include "problem/objective.hpp"

namespace rmopt {

/// For the option `starts`: the best end that any start has reached, and how many reached it.
class Restarts {
 public:
  void allocate(const Iterate& like, const Manifold& manifold, Index starts);
  void reset() { ended_ = at_best_ = 0; }

  /// Takes in where a start ended. `progress` is its decrease of the cost.
  void record(const Iterate& x, double progress);

  Index ended() const { return ended_; }
  Index at_best() const { return at_best_; }
  /// Null before the first start has ended.
  Iterate* best() { return ended_ > 0 ? &*best_ : nullptr; }
  const Iterate* best() const { return ended_ > 0 ? &*best_ : nullptr; }

 private:
  std::optional<Iterate> best_;
  Index ended_ = 0;
  Index at_best_ = 0;
};

/// A smaller violation of the indicator terms comes first, then a lower cost, and where costs agree to rounding, a
/// lower stationarity.
bool is_better(const Iterate& a, const Iterate& b);

}  // namespace rmopt
