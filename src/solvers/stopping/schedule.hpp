#pragma once

#include <algorithm>
#include <array>

#include "problem/objective.hpp"
#include "solvers/steps/newton/newton_solver.hpp"

namespace rmopt {

/// Where a run stands.
struct Moment {
  Index iteration = 0;
  /// Of the objective and the Hessian, by the method's own steps.
  Index calls = 0;
};

/// Decides when a Newton solve is worth its calls. It never decides that a run has converged.
class TestSchedule {
 public:
  explicit TestSchedule(const Manifold& manifold);

  void reset(const Iterate& x, Moment now);

  /// Whether the run has all but stopped moving: over the last twentieth of its iterations, the point moved by less
  /// than a hundred tolerances or the cost fell by no more than its rounding. It makes no calls.
  bool has_settled(const Objective& objective, const Iterate& x, Moment now, double tolerance, NewtonSolver& solver);

  /// The longest move between two looks for a gradient of norm 1, over the last half of the run or more.
  double softness() const { return std::max(softness_[0], softness_[1]); }

  /// After a solve that decided nothing, the run gets a few times as many calls before the next, unless its
  /// stationarity says that the error is by now within the tolerance.
  bool has_waited(const Iterate& x, Moment now) const;
  /// Whether a run that is still moving has taken so long that it should learn its scaling from a solve.
  bool is_slow(Moment now) const { return now.calls >= slow_at_; }

  /// `shortfall` is the error that the solve found, in tolerances.
  void record_solve(const Iterate& x, Moment now, Index calls, double shortfall, bool was_direct);
  void record_scaling(Moment now);

 private:
  Index calls_of_a_slow_run_;
  Buffer mark_;  // The point at the last look.
  double mark_cost_ = 0;
  double mark_stationarity_ = 0;
  Index mark_iteration_ = 0;
  bool has_settled_ = false;
  std::array<double, 2> softness_{};  // Since the last power of two of the iteration, and in the stretch before.

  Index ready_at_ = 0;
  Index slow_at_ = 0;
  double promising_stationarity_ = 0;
};

}  // namespace rmopt
