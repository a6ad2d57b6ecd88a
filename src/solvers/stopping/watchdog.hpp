#pragma once

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// Notices a run that is going nowhere, or off to infinity.
class Watchdog {
 public:
  explicit Watchdog(const Objective& objective) : objective_(objective) {}

  void start(const Iterate& x, Index iteration);

  /// After a step that was not the method's own, the method gets its full patience again.
  void give_time(Index iteration) { last_progress_ = iteration; }

  /// kMoved if all is well.
  StepResult check(const Iterate& x, Index iteration, bool expects_progress);

 private:
  const Objective& objective_;
  double runaway_cost_ = 0;
  double runaway_size_ = 0;
  double cost_ = 0;
  double stationarity_ = 0;
  Index last_progress_ = 0;
};

}  // namespace rmopt
