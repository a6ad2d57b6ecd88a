#pragma once

#include "solvers/methods/conditional_gradient/subproblem.hpp"

namespace rmopt {

/// Steps 1 and 2 of Chen and Fukuda's Algorithm 3: the subproblem for a running mean β of gradients, which are taken
/// on the way to its last answer.
class Momentum {
 public:
  Momentum(Objective& objective, Subproblem& subproblem);

  /// The direction from x to p_{k+1}, or null if there is none. Until `commit` it may be asked again.
  const Direction* propose(const Iterate& x, Index k);

  /// Keeps the last proposal for the next iteration.
  void commit() { std::swap(last_, proposed_); }

 private:
  struct State {
    PointBuffer y;
    Buffer beta;
    Direction answer;
  };

  State new_state() const;
  const Iterate& look_ahead(const Iterate& x, double tau);

  Objective& objective_;
  Subproblem& subproblem_;
  State last_;
  State proposed_;
  Iterate ahead_;
  Direction direction_;
};

}  // namespace rmopt
