#include "solvers/stopping/watchdog.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

void Watchdog::start(const Iterate& x, Index iteration) {
  constexpr double kFar = 1e30;
  runaway_cost_ = x.cost - 1e-10 * kFar * x.stationarity * objective_.length_scale(x);
  runaway_size_ = objective_.manifold().has(kCompact) ? kInfinity : kFar * std::max(norm(x.values()), 1.0);
  cost_ = x.cost;
  stationarity_ = x.stationarity;
  last_progress_ = iteration;
}

StepResult Watchdog::check(const Iterate& x, Index iteration, bool expects_progress) {
  if (x.cost == -kInfinity || (x.cost < runaway_cost_ && norm(x.values()) > runaway_size_)) {
    return {StopReason::kUnbounded, "the cost falls without bound; add a constraint or a penalty"};
  }
  if (!expects_progress) return kMoved;
  if (x.stationarity < 1e-140) return {StopReason::kStalled, "the stationarity is too small to square in a double"};
  if (x.cost < cost_ - 1e3 * kEpsilon * std::abs(cost_) || x.stationarity < 0.9 * stationarity_) {
    cost_ = std::min(cost_, x.cost);
    stationarity_ = std::min(stationarity_, x.stationarity);
    last_progress_ = iteration;
  }
  // A run that has taken long converges slowly, and gets more patience.
  if (iteration - last_progress_ > 100 + last_progress_) {
    return {StopReason::kStalled, "neither the cost nor the stationarity falls any more"};
  }
  return kMoved;
}

}  // namespace rmopt
