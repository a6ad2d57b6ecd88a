#pragma once

#include <optional>

#include "solvers/loop/algorithm.hpp"
#include "solvers/methods/active_set/entry_steps.hpp"
#include "solvers/methods/active_set/face_search.hpp"
#include "solvers/methods/active_set/newton_direction.hpp"

namespace rmopt {

/// Each iteration finds the face that a projected or proximal gradient step lands on, takes a Newton or quasi-Newton
/// direction within that face, and searches along it. If that search fails, it forgets what it has learnt and follows
/// the gradient step itself.
class ActiveSet final : public Algorithm {
 public:
  /// What a proximal gradient method saw of the problem.
  struct Opening {
    double first_cost = 0;
    double largest_stationarity = 0;
    double step = 0;  ///< Of its last subproblem.
  };

  ActiveSet(Objective& objective, const Settings& settings, bool takes_newton_steps = false);

  void start(Iterate& x) override;
  /// Starts where that method has left off.
  void take_over(Iterate& x, const Opening& opening);
  void restart(Iterate& x) override;
  void measure(Iterate& x) override;
  StepResult step(Iterate& x, Iterate& next) override;
  Index scratch_size() const override { return 16 * padded(manifold_.size()) + faces_.scratch_size(); }

 private:
  void begin_afresh(const Iterate& x);
  bool advance(const Iterate& x, Iterate& next);
  void choose_direction(const Iterate& x);
  void first_guess(const Iterate& x, ConstSpan g, Span out);
  void learn(const Iterate& next);

  Index memory_size_;  // Checked before anything large is allocated.
  Faces faces_;
  FreeMemory memory_;
  EntrySteps entry_steps_;
  std::optional<NewtonDirection> newton_;
  FaceSearch search_;
  Buffer direction_;
  double free_entries_ = 0;
  double largest_stationarity_ = 0;
  Index settled_steps_ = 0;
  bool is_fresh_ = true;  // Whether nothing has been learnt.
  // How far the step has come, in case it is interrupted and taken again.
  bool has_direction_ = false;
  bool is_fallback_ = false;
};

}  // namespace rmopt
