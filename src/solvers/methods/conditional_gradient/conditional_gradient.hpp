#pragma once

#include "solvers/methods/conditional_gradient/momentum.hpp"
#include "solvers/methods/conditional_gradient/step_rule.hpp"
#include "solvers/methods/conditional_gradient/takeover.hpp"
#include "solvers/steps/barzilai_borwein.hpp"

namespace rmopt {

/// Chen and Fukuda, "Riemannian conditional gradient methods for composite optimization problems": Algorithm 1, or
/// with momentum Algorithm 3.
///
/// Their theory needs a geodesically convex term. Without that the subproblem's answer may be far off and uphill, so
/// once a search fails a safeguard adds a proximal term to the subproblem, for the rest of the run.
class ConditionalGradient final : public Algorithm {
 public:
  /// In the order of Iterate::statistics.
  enum Report : std::size_t { kGap, kRestricted };

  static Options options();

  ConditionalGradient(Objective& objective, const Settings& settings, bool is_accelerated);

  void start(Iterate& x) override;
  StepResult step(Iterate& x, Iterate& next) override;
  void measure(Iterate& x) override;
  bool confirm(Iterate& x, double threshold) override;
  bool makes_steady_progress() const override { return is_restricted_ || rule_.descends(); }
  Index scratch_size() const override {
    return subproblem_.scratch_size() + (takeover_ ? takeover_->scratch_size() : 0);
  }

 private:
  bool is_taken_over() const { return is_restricted_ && takeover_; }
  const Direction* take_paper_step(const Iterate& x, Iterate& next);
  const Direction* take_restricted_step(const Iterate& x, Iterate& next);
  bool is_creeping(const Iterate& x, const Iterate& next);
  Secant secant_with_terms(const Iterate& x, const Direction& taken, const Iterate& next) const;
  void learn_curvature(const Iterate& x, const Direction& taken, const Iterate& next);
  double reaching_step(const Iterate& x) const;

  Subproblem subproblem_;
  StepRule rule_;
  std::optional<Momentum> momentum_;
  std::optional<Takeover> takeover_;
  bool has_safeguard_;
  double shortest_step_;
  Index patience_;
  double gap_tolerance_;

  // Of the last point measured.
  Direction whole_;
  Direction restricted_;
  Direction probe_;  // For another proximal step.

  Index iteration_ = 0;
  bool is_restricted_ = false;
  double milestone_ = 0;  // The stationarity when it last halved.
  Index milestone_iteration_ = 0;
  BarzilaiBorwein estimates_;
  double proximal_step_ = 0;
  double curvature_ = 0;  // The largest of late.
};

}  // namespace rmopt
