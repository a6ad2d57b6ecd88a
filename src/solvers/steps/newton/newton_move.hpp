#pragma once

#include "problem/differences.hpp"
#include "solvers/steps/newton/held_rows.hpp"
#include "solvers/steps/newton/newton_step.hpp"

namespace rmopt {

/// Searches along what a Newton solve found.
class NewtonMove {
 public:
  NewtonMove(Objective& objective, Differences& differences, const NewtonSystem& system, Iterate& next);

  /// Each leaves the point that it accepts in `next`, evaluated and with its step_size, or returns false. With terms,
  /// only an escape can be followed, and it keeps to their `rows`.
  [[nodiscard]] bool follow(const NewtonStep& newton);
  [[nodiscard]] bool follow(const Escape& escape, const HeldRows* rows = nullptr);
  /// Goes to the end of the step, whatever the cost is there. This may be done with terms too.
  [[nodiscard]] bool go_to_end(const NewtonStep& newton);
  /// Where f is level to rounding but its gradient still points somewhere, looks for the end of the plateau.
  [[nodiscard]] bool leave_plateau(const NewtonStep& newton);

  /// Whether a change of the cost is lost in its rounding. That is a bound from the sizes of the cost and the point at
  /// first, and is measured if `may_measure`, since parts of f can cancel unseen.
  bool is_rounding(double change, bool may_measure);

 private:
  void press_against_sets(Span tangent) const;
  bool cross_plateau(ConstSpan direction);
  bool move_to(ConstSpan tangent, double t);
  double decrease_there();
  double decrease_at(ConstSpan tangent, double t) { return move_to(tangent, t) ? decrease_there() : -kInfinity; }

  Objective& objective_;
  Differences& differences_;
  const NewtonSystem& system_;
  const Iterate& x_;
  Iterate& next_;
  double rounding_;
  bool is_measured_ = false;
};

}  // namespace rmopt
