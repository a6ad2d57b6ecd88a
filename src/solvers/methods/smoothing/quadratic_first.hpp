#pragma once

#include <memory>

#include "solvers/loop/algorithm.hpp"

namespace rmopt {

/// The method of multipliers, as a method that shares a run with it sees it.
class MultiplierMethod : public Algorithm {
 public:
  using Algorithm::Algorithm;

  /// Goes on from a point that it did not step to, with these multipliers unless they are empty. It allocates nothing.
  virtual void resume(const Iterate& x, ConstSpan multipliers) = 0;
  /// Whether its last step ended a subproblem.
  virtual bool has_ended_subproblem() const = 0;
  /// Those of Scales.
  virtual ConstSpan units() const = 0;
};

/// On a problem that suits them, takes QuadraticSteps wherever they work, and leaves the rest to `fallback`: a start
/// where the linear rows contradict each other, a solution without multipliers, and the verdict on infeasibility.
std::unique_ptr<Algorithm> quadratic_steps_first(Objective& objective, const Settings& settings,
                                                 std::unique_ptr<MultiplierMethod> fallback);

}  // namespace rmopt
