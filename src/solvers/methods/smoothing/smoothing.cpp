#include <bit>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/smoothing/entries.hpp"
#include "solvers/methods/smoothing/schedule.hpp"
#include "solvers/methods/smoothing/smoothed_problem.hpp"
#include "solvers/steps/barzilai_borwein.hpp"
#include "solvers/steps/line_search.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// Peng et al., Algorithms 1 and 2: a gradient step on F_k = f + h_μ(A·), for a μ that falls with k.
class Smoothing final : public Algorithm {
 public:
  enum class Rule { kBarzilaiBorwein, kAdaptive };

  Smoothing(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        rule_(settings.choice_as<Rule>("step_rule")),
        schedule_(settings),
        envelope_(objective, settings),
        smoothed_(objective, envelope_),
        smoothed_objective_(smoothed_.problem()),
        search_(smoothed_objective_, settings),
        here_(manifold_),
        there_(manifold_),
        direction_(manifold_.size()) {
    if (settings.flag("epochs")) best_of_epoch_ = described_iterate(objective);
  }

  void start(Iterate& x) override {
    envelope_.scales().reset();
    smoothed_.measure_scales(x);
    fit();
    smoothed_objective_.set_start(x);
    search_.reset();
    estimates_.reset();
    k_ = 1;
    step_ = 0;
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (opens_epoch() || has_outgrown(x)) refit(x);
    Secant secant;
    if (const StepResult result = descend(x, secant); result.stop != StopReason::kRunning) return result;
    smoothed_.adopt(there_, next);
    next.step_size = there_.step_size;
    step_ = rule_ == Rule::kAdaptive ? 2 * next.step_size : estimates_.next(secant, 4 * next.step_size);
    ++k_;
    return kMoved;
  }

  void measure(Iterate& x) override {
    envelope_.set_smoothing_factor(schedule_.factor(k_));
    smoothed_.visit(x);
    copy(x, here_.rewrite());
    if (!smoothed_objective_.evaluate(here_)) {
      fail(Status::kNumericalFailure, "the Moreau envelope overflows; scale the terms or their operators down");
    }
    envelope_.describe(x, here_.gradient_norm);
    is_candidate_ = !best_of_epoch_ || k_ == 1 || opens_epoch() || here_.gradient_norm <= least_gradient_;
    if (!best_of_epoch_ || !is_candidate_) return;
    least_gradient_ = here_.gradient_norm;
    best_of_epoch_->assign(x);
  }

  bool confirm(Iterate& x, double threshold) override {
    if (!is_candidate_) return false;
    if (smoothed_.resolves_terms(x, threshold)) return true;
    fit();
    measure(x);
    return false;
  }

  const Iterate* output(const Iterate& /*x*/, bool /*may_evaluate*/) override {
    return best_of_epoch_ ? &*best_of_epoch_ : nullptr;
  }
  Index scratch_size() const override { return envelope_.scratch_size(); }
  bool makes_steady_progress() const override { return objective_.terms().empty(); }

 private:
  // Epoch l holds the iterates that steps 2^l to 2^(l+1) − 1 lead to.
  bool opens_epoch() const { return std::has_single_bit(static_cast<std::uint64_t>(k_ - 1)); }

  void fit() {
    fitted_force_ = envelope_.scales().largest_force();
    fitted_length_ = envelope_.scales().length();
    envelope_.fit_smoothing(fitted_force_);
  }

  bool has_outgrown(const Iterate& x) const {
    return !objective_.terms().empty() && objective_.length_scale(x) > 4 * fitted_length_;
  }

  // A μ₀ that suits a start far smaller or far steeper than the solution would make every step tiny.
  void refit(Iterate& x) {
    smoothed_.measure_scales(x);
    if (has_outgrown(x) || envelope_.scales().largest_force() < 0.1 * fitted_force_) fit();
    measure(x);
  }

  // Leaves the next point in there_.
  StepResult descend(const Iterate& x, Secant& secant) {
    const double length = here_.gradient_norm;
    scale(-1, here_.gradient, direction_);
    if (schedule_.has_lipschitz()) {
      there_.step_size = 1 / schedule_.lipschitz(envelope_, k_);
      if (manifold_.retract(x, direction_, there_.step_size, there_.rewrite()) &&
          smoothed_objective_.evaluate_trial(there_)) {
        return kMoved;
      }
      return {StopReason::kStalled, "the objective has no value after a step; give a larger lipschitz, or none"};
    }
    const double first =
        step_ > 0 ? step_ : std::min(opening_step(x, length), 1 / envelope_.curvature(schedule_.factor(k_)));
    if (search_.search(here_, {direction_, length, -length * length}, first, there_)) {
      secant = secant_of_step(manifold_, here_, direction_, there_);
      return kMoved;
    }
    // At a minimum of F_k the point waits for μ to fall.
    if (objective_.terms().empty() || length > 1e-8 * envelope_.scales().largest_force()) return kSearchFailed;
    smoothed_.visit(x);
    there_.assign(here_);
    there_.step_size = 0;
    return kMoved;
  }

  Rule rule_;
  SmoothingSchedule schedule_;
  Envelope envelope_;
  SmoothedProblem smoothed_;
  Objective smoothed_objective_;
  LineSearch search_;
  BarzilaiBorwein estimates_;
  Iterate here_;  // These two are of F_k.
  Iterate there_;
  Buffer direction_;
  Index k_ = 1;
  double step_ = 0;
  double fitted_force_ = 0;  // The scales that μ₀ was chosen for.
  double fitted_length_ = 0;

  std::optional<Iterate> best_of_epoch_;
  double least_gradient_ = 0;
  bool is_candidate_ = true;
};

}  // namespace

AlgorithmEntry smoothing_entry() {
  return {
      .name = "smoothing",
      .help =
          "Gradient steps on a Moreau envelope whose parameter falls (Peng et al.), for weakly convex terms with "
          "operators. It gives two to four digits.",
      .traits = kEnvelopeTraits,
      .options =
          Envelope::options() +
          SmoothingSchedule::options(1.0 / 3,
                                     "The part of the curvature bound that does not come from the terms. If it is "
                                     "given, each step is the inverse of the bound, with no search.") +
          Options{Option::flag("epochs", false,
                               "Test and report only the iterate with the least smoothed gradient so far in its "
                               "epoch. Each epoch is twice as long as the last."),
                  Option::choice("step_rule", "barzilai_borwein", {"barzilai_borwein", "adaptive"},
                                 "The first step of each search: from the last secant, or twice the last step.")} +
          LineSearch::options("nonmonotone"),
      .statistics = Envelope::statistics(),
      .create = create_algorithm<Smoothing>,
  };
}

}  // namespace rmopt
