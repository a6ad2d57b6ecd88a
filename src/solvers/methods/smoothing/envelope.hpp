#pragma once

#include <optional>
#include <vector>

#include "solvers/loop/registry.hpp"
#include "solvers/methods/smoothing/scales.hpp"

namespace rmopt {

/// The terms of a problem made smooth: the sum of their Moreau envelopes h_μ(Ax + μλ) − μ‖λ‖²/2, each with a μ of its
/// own. The paper's methods leave λ at 0. Behind a smooth map, Ax stands for c(x), and A for its Jacobian.
class Envelope {
 public:
  /// "initial_smoothing" and "residual_weight".
  static Options options();
  /// Those that `describe` writes, which come first in the algorithm's row.
  static std::vector<Statistic> statistics();
  static constexpr std::size_t kStatistics = 3;

  /// Refuses an initial smoothing that is too large for a weakly convex term.
  Envelope(const Objective& objective, const Settings& settings);

  Scales& scales() { return scales_; }
  const Scales& scales() const { return scales_; }
  /// What the terms take beyond the run loop's allowance.
  Index scratch_size() const;

  /// Sets each μ₀, unless the user did, so that this force moves the prox a small part of the term's reach.
  void fit_smoothing(double force);
  /// Sets each μ to factor · μ₀.
  void set_smoothing_factor(double factor);
  /// A bound on the curvature of the envelopes at this factor: the sum of ‖A‖² / μ.
  double curvature(double factor) const;

  void clear_shift();
  /// Sets λ to the multiplier of the last evaluation.
  void shift_to_multiplier() { shift_to(multiplier_); }
  void shift_to(ConstSpan multiplier);

  /// False where a map has no value or no Jacobian.
  [[nodiscard]] bool try_evaluate(ConstSpan x);
  /// For a point at which F has a value.
  void evaluate(ConstSpan x);
  /// Whether there is an evaluation with the present μ and λ.
  bool is_current() const { return is_current_; }
  void forget() { is_current_ = false; }

  // The rest are of the last evaluation.
  double value() const { return value_; }
  /// The Euclidean gradient: the sum of Aᵀy, for the multipliers y.
  ConstSpan gradient() const { return gradient_; }
  /// The generalised Hessian times v, without the curvature of the maps: the sum of Aᵀ(I − prox′)Av / μ.
  void apply_stiffness(ConstSpan v, Span out) const;
  /// What `gradient` would be at another point with the same multipliers. False where a map has no Jacobian.
  [[nodiscard]] bool gradient_at(ConstSpan y, Span out) const;
  /// The norm of the Riemannian gradient of f plus the envelopes, where x has that of f.
  double gradient_norm(const Iterate& x) const;
  /// The sum of the terms themselves, and the violation of those that are infinite.
  double term_cost(double& violation) const;
  /// ‖Ax − prox‖, with each term's part in units of its reach.
  double relative_residual() const;
  /// The force of the multipliers of the finite terms, or of all.
  double multiplier_force(bool of_indicators) const;
  /// The force of the rounding in the multipliers, each of which is a difference divided by μ.
  double rounding_force() const;
  /// The forces other than that of f which balance at a solution.
  double force_scale() const;

  /// The violation of the indicators in units of their reach, and the distance from x at which it would vanish if it
  /// kept the slope that it has there.
  struct Violation {
    double relative = 0;
    double distance = 0;
  };
  Violation violation(Point x) const;

  /// Writes the prox point, the multiplier, the statistics and the stationarity of the evaluated iterate, given the
  /// norm of the Riemannian gradient of f plus the envelopes.
  void describe(Iterate& x, double gradient_norm) const;

 private:
  struct Part {
    Index offset = 0;
    Index size = 0;
    double initial_smoothing = 0;
    double smoothing = 0;
    double residual = 0;
    // With the rows balanced.
    double balanced_residual = 0;
    double multiplier_norm = 0;

    Span of(Span all) const { return all.part(offset, size); }
    ConstSpan of_const(ConstSpan all) const { return all.part(offset, size); }
  };

  const Objective& objective_;
  std::optional<double> given_smoothing_;
  std::optional<double> residual_weight_;
  Scales scales_;
  std::vector<Part> parts_;
  // For each term in turn.
  Buffer shift_;
  Buffer image_;
  Buffer prox_argument_;
  Buffer prox_point_;
  Buffer multiplier_;

  Buffer gradient_;
  double value_ = 0;
  bool is_current_ = false;
};

/// An iterate with room for what Envelope::describe writes.
Iterate described_iterate(const Objective& objective);

}  // namespace rmopt
