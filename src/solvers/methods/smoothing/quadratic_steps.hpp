#pragma once

#include <optional>

#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/quadratic_model.hpp"

namespace rmopt {

/// Sequential quadratic programming after Han and Powell: each step minimises a QuadraticModel, and a search along it
/// lowers f plus the weighted violations. It is the limit of the method of multipliers as μ goes to 0, with one
/// quasi-Newton step on each subproblem. It needs few calls, and gives up where the model misleads.
class QuadraticSteps {
 public:
  /// `residual_weight` is the option.
  QuadraticSteps(Objective& objective, std::optional<double> residual_weight);
  Index scratch_size() const { return model_.scratch_size(); }

  /// Begins at an evaluated x, or returns false if the model has no minimum there. `units` are those of Scales.
  [[nodiscard]] bool start(const Iterate& x, ConstSpan units);
  /// Writes the next iterate, evaluated, or gives up.
  [[nodiscard]] bool step(const Iterate& x, Iterate& next);
  /// Builds the model at the iterate that `start` or `step` gave, and writes what Envelope::describe does.
  void measure(Iterate& x);

  /// Of the last model that had a minimum.
  ConstSpan multipliers() const { return multipliers_; }
  double step_length() const { return norm(step_); }
  /// Whether the step of that model was so short that they are about right.
  bool is_near_solution() const { return is_near_solution_; }
  /// Whether it gave up because nothing but rounding is left of the stationarity.
  bool is_at_floor() const { return is_at_floor_; }

 private:
  void solve_model(const Iterate& x);
  double force(const Iterate& x) const { return x.gradient_norm > 0 ? x.gradient_norm : first_force_; }
  void describe(Iterate& x) const;
  bool search(const Iterate& x, Iterate& next, Span step);
  double merit_at(const Iterate& x, ConstSpan step, Iterate& next, Span values);
  bool strays(ConstSpan values) const;
  void set_ceilings(const Iterate& x);
  double violation(Index row, double value) const;
  double penalty(ConstSpan values) const;
  void keep_within_bounds(const Iterate& x, MutablePoint y) const;

  Objective& objective_;
  std::optional<double> residual_weight_;
  QuadraticModel model_;
  ConstSpan units_;
  Buffer step_;
  Buffer multipliers_;
  Buffer weights_;   // Of the violations, in the merit function.
  Buffer ceilings_;  // On the violations.
  double last_violation_ = kInfinity;
  bool is_current_ = false;
  bool has_step_ = false;
  bool is_near_solution_ = false;
  bool is_at_floor_ = false;
  double first_force_ = 0;
  double least_stationarity_ = kInfinity;
  Index idle_steps_ = 0;
};

}  // namespace rmopt
