#pragma once

#include <optional>

#include "solvers/loop/algorithm.hpp"
#include "solvers/loop/common_options.hpp"
#include "solvers/stopping/examination.hpp"
#include "solvers/stopping/schedule.hpp"

namespace rmopt {

/// Decides whether an iterate has converged, for every method, manifold, term and set.
///
/// The default test solves the Newton system on the directions left free. A run has converged when that solve has
/// finished, its step is short, and the step would gain next to nothing. TestSchedule says when to solve, Examination
/// solves, and Evidence holds the test itself.
class Convergence {
 public:
  enum class State { kMoving, kStuck, kEnding };
  enum class Finding { kNotConverged, kConverged, kBetterPoint };

  Convergence(Objective& objective, Differences& differences) : objective_(objective), differences_(differences) {}

  /// An inner solver never calls this, and only compares its stationarity with a tolerance.
  void allocate();
  Index scratch_size() const { return solver_ ? solver_->scratch_size() : 0; }
  void reset(const Iterate& x, Moment now);

  /// May overwrite `next`. For kBetterPoint that is then the next iterate, evaluated and with its step_size.
  Finding test(Iterate& x, Iterate& next, Moment now, State state, Algorithm& algorithm, const Controls& controls);

  /// For the iteration that it names.
  const Evidence& evidence() const { return evidence_; }

 private:
  Evidence evidence_without_calls(const Iterate& x, Index iteration, Algorithm& algorithm) const;
  bool may_be_saddle(const Iterate& x, double tolerance) const;
  bool leaves_saddle(const Iterate& x, Iterate& next, Moment now, double tolerance);
  Finding examine(const Iterate& x, Iterate& next, Moment now, State state, Algorithm& algorithm, double tolerance);
  void learn_scaling(const Iterate& x, Iterate& probe, Moment now, Preconditioner& preconditioner);

  Objective& objective_;
  Differences& differences_;
  std::optional<NewtonSolver> solver_;
  std::optional<Examination> examination_;
  std::optional<TestSchedule> schedule_;
  Evidence evidence_;
  Buffer start_;  // Of a small problem.
  double first_cost_ = 0;
  Index first_iteration_ = 0;
  Index examined_iteration_ = -1;
  int interruptions_ = 0;  // Of the examination under way.
};

}  // namespace rmopt
