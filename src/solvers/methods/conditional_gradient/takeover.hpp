#pragma once

#include <memory>

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// The safeguard for terms on a whole manifold. With no set, the restricted subproblem is the step of the method
/// "proximal_gradient", and so that method takes over the run, or "proximal_newton" for the terms that it takes. An
/// ill-conditioned problem needs their momentum and curvature.
class Takeover {
 public:
  static bool applies_to(const Problem& problem);

  explicit Takeover(Objective& objective);

  /// The next `measure` starts the method afresh.
  void reset() { has_started_ = false; }
  bool has_started() const { return has_started_; }

  // As in Algorithm.
  void measure(Iterate& x);
  StepResult step(Iterate& x, Iterate& next);
  bool confirm(Iterate& x, double threshold);
  Index scratch_size() const { return method_->scratch_size(); }

 private:
  std::unique_ptr<Algorithm> method_;
  Buffer multiplier_;  // Of the last point measured. The iterates of a conditional gradient run have no room for it.
  bool has_started_ = false;
};

}  // namespace rmopt
