#pragma once

#include "support/constants.hpp"
#include "support/span.hpp"

namespace rmopt {

/// What is known of how far an iterate is from a solution.
struct Evidence {
  enum class Kind {
    /// Nothing, or a solve that did not finish. What is undecided has not converged.
    kNone,
    /// The stationarity is within the option `tolerance`.
    kStationarity,
    /// A finished Newton step, with the error and the decrease below.
    kNewtonStep,
    /// The same, and it would gain less than the rounding in f, and no step gets any closer.
    kRounding,
    /// The error is the stationarity over the gradient, which is all that a set without a projection lets one see.
    kBalance,
  };

  Kind kind = Kind::kNone;
  Index iteration = -1;
  double error = kInfinity;       ///< Of the point, relative to its size.
  double decrease = kInfinity;    ///< That the step predicts.
  double cost_error = kInfinity;  ///< That, and the cost of not being exactly on the kinks and faces.
  /// Whether the decrease is lost in the rounding in f.
  bool gains_nothing = false;

  /// The default test, for the option `relative_tolerance` and the decrease of the cost since the start.
  bool shows_convergence(double tolerance, double progress) const {
    // The step may gain this many squared tolerances of the progress, so 1e-14 of it by default. Unlike the error, this
    // measure does not depend on the units or the offsets of the variables.
    constexpr double kDecreaseSlack = 100;
    if (kind == Kind::kNewtonStep && !gains_nothing && decrease > kDecreaseSlack * tolerance * tolerance * progress) {
      return false;
    }
    return kind == Kind::kRounding || ((kind == Kind::kNewtonStep || kind == Kind::kBalance) && error <= tolerance);
  }
};

}  // namespace rmopt
