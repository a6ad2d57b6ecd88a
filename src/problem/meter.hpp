#pragma once

#include <atomic>

#include "linalg/runtime/workspace.hpp"
#include "support/constants.hpp"
#include "support/function_ref.hpp"

namespace rmopt {

/// Seconds on a steady clock.
double now();

/// Counts and times the calls of a problem's functions, and holds them to a budget. With distributed rows it also
/// makes all ranks agree on how each call ended, so that one rank's stop or failure ends them all.
class Meter {
 public:
  enum class Call { kEvaluation, kDifference, kHessian, kOther };

  explicit Meter(const Ranks* ranks) : ranks_(ranks) {}

  /// Calls `function`, which says whether it has a value, and sums the `cost` that it writes over the ranks. Throws
  /// Interrupt instead if the budget is spent.
  bool call(Call kind, FunctionRef<bool()> function, double* cost = nullptr);

  /// Calls a function that is no part of the problem, such as a progress callback, and shares its stop or failure.
  void share(FunctionRef<void()> function);

  void reset();
  /// Goes on from what another has counted.
  void take_counts(const Meter& other);

  Index evaluations = 0;
  Index objective_calls = 0;  ///< The evaluations, and the calls that differences add to them.
  Index hessian_products = 0;
  double callback_seconds = 0;

  Index max_evaluations = std::numeric_limits<Index>::max();
  Index max_objective_calls = std::numeric_limits<Index>::max();
  double deadline = kInfinity;  ///< In terms of now().
  /// Set from any thread, or from a signal handler, to stop at the next call.
  std::atomic<bool> stop_requested = false;

 private:
  bool take_stop_request() { return stop_requested.load(std::memory_order_relaxed) && stop_requested.exchange(false); }
  bool call_here(Call kind, FunctionRef<bool()> function);
  bool vote(FunctionRef<bool()> function, double* cost);

  const Ranks* ranks_;
};

}  // namespace rmopt
