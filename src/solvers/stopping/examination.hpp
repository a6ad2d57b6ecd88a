#pragma once

#include "solvers/steps/newton/newton_move.hpp"
#include "solvers/steps/newton/newton_solver.hpp"
#include "solvers/stopping/evidence.hpp"

namespace rmopt {

/// Solves the Newton system at an iterate, weighs the step, and takes it if it is too long to pass.
class Examination {
 public:
  struct Case {
    const Iterate& x;
    /// Overwritten. After a move it is the next iterate, evaluated and with its step_size.
    Iterate& next;
    Index iteration;
    /// The decrease of the cost since the start.
    double progress;
    NewtonSolver::Budget budget;
    bool is_start;
    /// Whether the Newton step may be taken. For a method with no preconditioner, only the last digits are gained so.
    bool may_step;
    /// Whether a saddle or a wrong edge may be left.
    bool may_escape;
  };

  struct Outcome {
    /// Of x, or after a move of the next iterate.
    Evidence evidence;
    bool has_moved = false;
    /// The error that the solve found at x, finished or not.
    double error = kNaN;
  };

  Examination(Objective& objective, Differences& differences, NewtonSolver& solver);

  void reset() {
    least_error_ = escaped_to_ = kInfinity;
    returns_ = 0;
  }
  Outcome examine(const Case& c);
  /// Only looks for negative curvature, and returns whether it has moved along it.
  bool leaves_saddle(const Case& c);

  /// A step within this many tolerances is short enough for its Hessian to hold where it ends.
  static constexpr double kShortStep = 1e3;

 private:
  Outcome judge(const Case& c, NewtonSystem& system, NewtonStep& newton);
  Evidence weigh(const NewtonSystem& system, const NewtonStep& newton, Index iteration) const;
  Evidence solve_at_next(const Case& c);
  Evidence left_after_step(const Case& c, const NewtonSystem& system, const NewtonStep& newton, const Evidence& before);
  bool leaves_saddle(const Case& c, NewtonSystem& system, NewtonStep& newton, NewtonMove& move);
  bool may_be_at_floor(const Case& c, const NewtonStep& newton, const Evidence& evidence) const;

  Objective& objective_;
  Differences& differences_;
  NewtonSolver& solver_;
  Iterate probe_;
  double least_error_ = kInfinity;  // Of the steps since the last that the cost could see.
  double escaped_to_ = kInfinity;   // The cost after the last escape.
  int returns_ = 0;                 // To a saddle above it.
};

}  // namespace rmopt
