#pragma once

#include "problem/objective.hpp"
#include "solvers/loop/options.hpp"
#include "support/interrupt.hpp"

namespace rmopt {

class Preconditioner;

/// How a step ended. By default it moved.
struct StepResult {
  StopReason stop = StopReason::kRunning;
  /// For the user, if it did not move: "the line search found no lower cost".
  const char* why = "";
};

inline constexpr StepResult kMoved{};
inline constexpr StepResult kSearchFailed{StopReason::kStalled, "the line search found no step that lowers the cost"};

/// What a method adds to the run loop, which owns the iterates, the stopping tests, the history and the best point.
///
/// Its constructor takes (Objective&, const Settings&), reads the options and allocates; nothing else allocates. Any
/// call of the objective may throw, after which the loop may repeat the interrupted function with the same arguments.
/// So a function changes the algorithm's state only after its last such call, or in ways that bear repeating.
class Algorithm {
 public:
  explicit Algorithm(Objective& objective) : objective_(objective), manifold_(objective.manifold()) {}
  Algorithm(const Algorithm&) = delete;
  Algorithm& operator=(const Algorithm&) = delete;
  virtual ~Algorithm() = default;

  /// Forgets any earlier run. x is feasible, and evaluated unless f can only be sampled.
  virtual void start(Iterate& /*x*/) {}

  /// Goes on from a point that it did not step to, or on a problem much like the last one, as an inner solver does. It
  /// keeps what it learnt of the scale.
  virtual void restart(Iterate& x) { start(x); }

  /// Writes the next iterate, which must be feasible, and its step_size. x has been measured.
  virtual StepResult step(Iterate& x, Iterate& next) = 0;

  /// Gives a new iterate its cost, its stationarity and whatever else the algorithm reports. On a smooth problem with
  /// no constraint the stationarity is the gradient norm; otherwise it has the same unit.
  virtual void measure(Iterate& x);

  /// The last word on an iterate whose stationarity is within the option `tolerance`, for a measure that can mislead.
  virtual bool confirm(Iterate& /*x*/, double /*threshold*/) { return true; }

  /// A method that offers its preconditioner takes the Newton steps of the stopping test, and the scaling that they
  /// show. Any other takes such a step only when it is stuck, and so runs as its paper prints it.
  virtual Preconditioner* preconditioner() { return nullptr; }

  /// A method that has solved the Newton system at x to the end, on the directions left free, writes that tangent and
  /// returns true. The stopping test then judges it, and makes no solve of its own.
  virtual bool newton_step(const Iterate& /*x*/, Span /*step*/) { return false; }

  /// For a run that ended short of convergence, the iterate to report, or null for the best so far. It must not change
  /// how the run would go on, and may call the objective only if `may_evaluate`.
  virtual const Iterate* output(const Iterate& /*x*/, bool /*may_evaluate*/) { return nullptr; }

  /// False if the method may go a long time without a lower cost or stationarity, and not be stalled.
  virtual bool makes_steady_progress() const { return true; }

  /// The Scratch that it takes, beyond that of the manifold, the problem and a few points.
  virtual Index scratch_size() const { return 0; }

 protected:
  /// A step along a direction of norm `length` that moves a fair part of the point's length scale.
  double opening_step(Point x, double length) const { return 0.25 * objective_.length_scale(x) / length; }
  /// The same, but no further than the minimum can be.
  double opening_step(const Iterate& x, double length) const;

  Objective& objective_;
  const Manifold& manifold_;
};

}  // namespace rmopt
