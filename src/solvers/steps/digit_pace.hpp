#pragma once

#include "support/constants.hpp"
#include "support/span.hpp"

namespace rmopt {

/// Counts the steps since a residual last fell tenfold. A first-order method that needs many has met ill-conditioning.
class DigitPace {
 public:
  void reset(double residual) {
    milestone_ = residual;
    steps_ = 0;
  }

  void record(double residual) {
    ++steps_;
    if (residual <= milestone_ / 10) reset(residual);
  }

  Index steps_on_this_digit() const { return steps_; }

 private:
  double milestone_ = kInfinity;
  Index steps_ = 0;
};

}  // namespace rmopt
