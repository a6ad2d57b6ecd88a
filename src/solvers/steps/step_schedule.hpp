#pragma once

#include "solvers/loop/options.hpp"

namespace rmopt {

/// Steps that stay the same or decay, from a first one that the user gives or the method finds.
class StepSchedule {
 public:
  /// "step_rule", "step_size", "decay_power" and "decay_delay".
  static Options options();

  explicit StepSchedule(const Settings& settings);

  bool is_automatic() const { return !given_; }
  void set_first_step(double step) { first_ = step; }
  double at(Index iteration) const;

 private:
  std::optional<double> given_;
  double first_ = 0;
  double power_;
  double delay_;
};

}  // namespace rmopt
