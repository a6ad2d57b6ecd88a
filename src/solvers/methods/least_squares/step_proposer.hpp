#pragma once

#include "solvers/methods/least_squares/secant_correction.hpp"
#include "solvers/methods/least_squares/step_bounds.hpp"

namespace rmopt {

/// Finds the steps that Levenberg–Marquardt tries, in coordinates, from a linear model at the current point. It scales
/// each variable by the largest norm that its column of the Jacobian has had.
class StepProposer {
 public:
  struct Proposal {
    double decrease;  ///< That the model predicts.
    double length;    ///< In scaled variables.
    bool is_secant;   ///< It is not the step of the linear model, so its failure says nothing of the radius.
  };

  /// Both must outlive it.
  StepProposer(LinearModel& model, const StepBounds& bounds);

  void reset();
  /// After the model has moved to x.
  void move_to(Point x);
  /// The norm of x in scaled variables.
  double scaled_size(Point x) const { return model_.basis().scaled_size(x, largest_norms_); }

  Proposal propose(const Iterate& x, double radius);
  /// After a trial of the step that gave too little `decrease`, changes it to one that should give enough, if it can.
  [[nodiscard]] bool bend(Point x, const Proposal& proposal, double decrease);
  ConstSpan step() const { return step_; }
  /// Says whether the latest proposal was taken.
  void conclude(bool is_taken);

  /// The Gauss–Newton step of the free variables, from a finished solve. Empty if the solve did not finish.
  ConstSpan gauss_newton_step();

 private:
  enum class Solve { kNotTried, kFinished, kUnfinished };

  LinearModel& model_;
  const StepBounds& bounds_;
  SecantCorrection secant_;
  Buffer largest_norms_;
  Buffer scales_;
  Buffer step_;
  Buffer gauss_newton_;
  Solve gauss_newton_solve_ = Solve::kNotTried;
  bool secant_saw_origin_ = false;
};

}  // namespace rmopt
