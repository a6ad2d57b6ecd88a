#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/bregman/entries.hpp"
#include "solvers/methods/bregman/subproblem.hpp"
#include "solvers/sampling/stochastic.hpp"
#include "solvers/steps/step_schedule.hpp"

namespace rmopt {
namespace {

// He et al., Algorithms 3 and 4: the subproblem on a batch's gradient, and a fixed part of its step. The schedule
// gives 1 / γ.
template <StepSpace kSpace>
class StochasticBregman final : public StochasticAlgorithm {
 public:
  StochasticBregman(Objective& objective, const Settings& settings)
      : StochasticAlgorithm(objective, settings),
        schedule_(settings),
        fraction_(settings.real("step_fraction")),
        subproblem_(objective, kSpace, BregmanSubproblem::limits(settings)),
        residual_(objective),
        direction_(manifold_.size()),
        guess_(residual_.multiplier().size()) {}

  void start(Iterate& x) override {
    StochasticAlgorithm::start(x);
    fill(guess_, 0);
    if (!schedule_.is_automatic() && objective_.terms().empty()) return;
    const double term_force = std::abs(objective_.term_cost(x.values())) / objective_.length_scale(x);
    safe_step_ = std::min(safe_gradient_step(x), opening_step(x, term_force));
    schedule_.set_first_step(safe_step_ * subproblem_.curvature_at(x, batch().gradient) / fraction_);
  }

  Index scratch_size() const override { return subproblem_.scratch_size(); }

 private:
  bool move(const Iterate& x, const Estimate& batch, double caution, Iterate& next) override {
    const double t = caution * schedule_.at(iteration());
    if (!subproblem_.solve(x, batch.gradient, t, x.multiplier, direction_)) return false;
    copy(subproblem_.multiplier(), guess_);
    // The curvature at the start is no bound on that elsewhere, and no search would take back a wild step.
    if (schedule_.is_automatic() && !(fraction_ * norm(direction_) <= objective_.length_scale(x))) return false;
    next.step_size = fraction_ * t;
    if (kSpace == StepSpace::kTangent) return manifold_.retract(x, direction_, fraction_, next.rewrite());
    combine(1, x.values(), fraction_, direction_, direction_);
    return manifold_.nearest(direction_, next.rewrite());
  }

  // The residual is taken at one step throughout, so that its meaning does not change as the schedule decays.
  void describe(Iterate& x) override {
    x.stationarity = x.gradient_norm;
    if (!objective_.terms().empty()) {
      residual_.reset(guess_);
      x.stationarity = residual_.solve(x, x.gradient, safe_step_);
    }
    residual_.report(x);
  }

  StepSchedule schedule_;
  double fraction_;
  BregmanSubproblem subproblem_;
  TangentProx residual_;
  Buffer direction_;
  Buffer guess_;
  double safe_step_ = 0;
};

Options stochastic_bregman_options() {
  return StochasticAlgorithm::options() + StepSchedule::options() +
         Options{Option::real("step_fraction", 1, {0, 1, false, true},
                              "The part of the subproblem's step to take. In the subproblem, gamma is the inverse of "
                              "the schedule's step.")} +
         BregmanSubproblem::options();
}

}  // namespace

AlgorithmEntry stochastic_bregman_entry() {
  return {
      .name = "stochastic_bregman",
      .help =
          "The steps of bregman from batches of samples (He et al., Algorithm 3). Without a reference or a term it "
          "is stochastic gradient descent.",
      .traits = kStochastic | kTerms | kReportsProxPoint | kReportsMultiplier,
      .needs = kEuclideanMetric,
      .options = stochastic_bregman_options(),
      .objection = BregmanSubproblem::objection,
      .create = create_algorithm<StochasticBregman<StepSpace::kTangent>>,
  };
}

AlgorithmEntry stochastic_bregman_projection_entry() {
  return {
      .name = "stochastic_bregman_projection",
      .help = "The steps of bregman_projection from batches of samples (He et al., Algorithm 4).",
      .traits = kStochastic,
      .needs = kEuclideanMetric | kNearestPoint,
      .options = stochastic_bregman_options(),
      .objection = BregmanSubproblem::objection,
      .create = create_algorithm<StochasticBregman<StepSpace::kAmbient>>,
  };
}

}  // namespace rmopt
