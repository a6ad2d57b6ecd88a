#include <algorithm>
#include <cmath>

#include "solvers/loop/common_options.hpp"
#include "solvers/methods/smoothing/entries.hpp"
#include "solvers/methods/smoothing/inner_solvers.hpp"
#include "solvers/methods/smoothing/quadratic_first.hpp"
#include "solvers/methods/smoothing/smoothed_problem.hpp"

namespace rmopt {
namespace {

// A subproblem that was left with a gradient this many times the residual was stiffer than it needed to be, and the
// next has a μ this many times as large.
constexpr double kLopsided = 10;
constexpr double kRelaxation = 4;
// A residual that an update leaves above this part of itself is standing still.
constexpr double kSlowestFall = 0.99;

// The method of multipliers: minimise f plus the envelopes at a fixed λ, then set λ to their multiplier. An iteration
// is one step of the inner solver, so that a run can be tested, watched and stopped inside a subproblem.
class AugmentedLagrangian final : public MultiplierMethod {
 public:
  AugmentedLagrangian(Objective& objective, const Settings& settings)
      : MultiplierMethod(objective),
        accuracy_(settings.real("inner_accuracy")),
        contraction_(settings.real("smoothing_contraction")),
        envelope_(objective, settings),
        smoothed_(objective, envelope_),
        inner_(smoothed_.problem(), settings, objective) {
    const auto is_indicator = [](const TermEntry& entry) { return entry.term->is_indicator(); };
    if (std::any_of(objective.terms().begin(), objective.terms().end(), is_indicator)) refuge_.emplace(manifold_);
  }

  void start(Iterate& x) override {
    inner_.reset();
    run_ = {};
    restart(x);
  }

  void restart(Iterate& x) override {
    if (refuge_) refuge_->assign(x);
    resume(x, {});
  }

  // The first μ suits the largest force, so that no part of the objective can carry the point far from its start.
  void resume(const Iterate& x, ConstSpan multipliers) override {
    envelope_.scales().reset();
    smoothed_.measure_scales(x);
    multipliers.empty() ? envelope_.clear_shift() : envelope_.shift_to(multipliers);
    envelope_.fit_smoothing(envelope_.scales().largest_force());
    run_ = {.updates = run_.updates};
    if (refuge_ && x.violation < refuge_->violation) refuge_->assign(x);
    begin_subproblem(x);
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (stage_ == Stage::kUpdate) {
      const StepResult result = update(x);
      if (result.stop != StopReason::kRunning && can_retreat(x, result.stop)) return retreat(next);
      if (result.stop != StopReason::kRunning) return result;
    }
    while (true) {
      if (stage_ == Stage::kStep) take_inner_step(x);
      if (const StepResult result = dead_end(); result.stop != StopReason::kRunning) return result;
      stage_ = Stage::kAdopt;
      smoothed_.adopt(inner_->result(), next);
      if (!runs_away(next)) break;
      run_.smoothing_factor *= 0.1;
      run_.largest_factor = run_.smoothing_factor;
      begin_subproblem(x);
      inner_->start(x.values());  // It would open with a step as long as the one that ran away.
    }
    next.step_size = moved_ ? inner_->result().step_size : 0;
    gradient_norm_ = inner_->result().gradient_norm;
    stage_ = subproblem_is_over(next) ? Stage::kUpdate : Stage::kStep;
    return kMoved;
  }

  void measure(Iterate& x) override {
    smoothed_.visit(x);
    envelope_.describe(x, gradient_norm_ ? *gradient_norm_ : envelope_.gradient_norm(x));
    x.statistics[Envelope::kStatistics] = static_cast<double>(run_.updates);
  }

  bool confirm(Iterate& x, double threshold) override {
    if (smoothed_.resolves_terms(x, threshold)) return true;
    stage_ = Stage::kUpdate;
    return false;
  }

  bool has_ended_subproblem() const override { return stage_ == Stage::kUpdate; }
  ConstSpan units() const override { return envelope_.scales().units(); }
  bool makes_steady_progress() const override { return objective_.terms().empty(); }
  Index scratch_size() const override {
    return envelope_.scratch_size() + 16 * padded(manifold_.size()) + padded(manifold_.cache_size());
  }

 private:
  // What a step does first. One that is interrupted goes on from there.
  enum class Stage { kUpdate, kStep, kAdopt };

  // What the updates remember.
  struct Run {
    double smoothing_factor = 1;
    double largest_factor = 1;  // That has not let the point run away.
    double residual = kInfinity;
    double violation = kInfinity;
    double least_stationarity = kInfinity;
    Index updates = 0;
    int retreats = 0;
    int idleness = 0;
    int infeasible_updates = 0;
  };

  void begin_subproblem(const Iterate& x) {
    envelope_.set_smoothing_factor(run_.smoothing_factor);
    inner_->restart(x);
    first_residual_.reset();
    gradient_norm_.reset();
    stage_ = Stage::kStep;
  }

  void take_inner_step(const Iterate& x) {
    if (!first_residual_) {
      smoothed_.visit(x);
      first_residual_ = envelope_.relative_residual();
    }
    const Index before = inner_->iterations();
    inner_->step();
    moved_ = inner_->iterations() > before;
    if (!moved_) smoothed_.visit(x);
  }

  // With terms, a point that cannot move may do so after the next update.
  StepResult dead_end() const {
    if (moved_) return kMoved;
    if (inner_->stop_reason() == StopReason::kUnbounded) {
      return {StopReason::kUnbounded, "the cost falls without bound; add a constraint or a penalty"};
    }
    return objective_.terms().empty() ? StepResult{StopReason::kStalled, "the inner solver finds no lower cost"}
                                      : kMoved;
  }

  // Where f curves down more than the envelopes curve up, a subproblem has no minimum although the problem has. A
  // residual that is small beside the point shows instead that the problem itself leads far away.
  bool runs_away(const Iterate& next) const {
    const double residual = envelope_.relative_residual();
    return run_.smoothing_factor > 1e-12 && residual > 10 * std::max(first_residual_.value_or(0), 1.0) &&
           residual * envelope_.scales().length() > 1e-6 * objective_.length_scale(next);
  }

  // The forces that balance here. Those of the indicators are left out: they grow for ever if they cannot be met.
  double force() const {
    const Scales& scales = envelope_.scales();
    return std::max({scales.smooth_force(), scales.least_force(), envelope_.multiplier_force(false)});
  }

  double inner_force() const { return envelope_.scales().force_of(inner_->result()); }

  // A gradient far below the residual is wasted, since the next update raises it again.
  bool is_solved() const { return inner_force() <= accuracy_ * force() * envelope_.relative_residual(); }

  bool subproblem_is_over(const Iterate& next) const {
    if (objective_.terms().empty()) return false;
    const double growth = objective_.length_scale(next) / envelope_.scales().length();
    return is_solved() || inner_->stop_reason() != StopReason::kRunning || growth > 10 || growth < 0.1 ||
           inner_.is_spent();
  }

  StepResult update(const Iterate& x) {
    smoothed_.visit(x);
    const bool was_solved = is_solved();
    const bool was_stuck = !was_solved && inner_->stop_reason() != StopReason::kRunning;
    const bool has_failed = was_stuck || (!was_solved && inner_.is_spent());
    const Envelope::Violation violation = envelope_.violation(x);
    const double residual = envelope_.relative_residual();
    if (inner_->iterations() > 0) smoothed_.measure_scales(x);

    // The multiplier is a difference divided by μ. Once its rounding is as large as the residual, a smaller μ harms.
    // Nearly parallel rows have multipliers far above the force of f, and so bear more. Those of rows that cannot be
    // met grow as well, but their residual stays.
    const bool is_falling = residual < kSlowestFall * run_.residual;
    const double leeway = is_falling ? std::max(envelope_.force_scale() / force(), 1.0) : 1;
    const bool can_contract = run_.smoothing_factor * residual * leeway > 1e3 * kEpsilon;
    if (looks_infeasible(violation, can_contract)) {
      return {StopReason::kInfeasible,
              "no nearby point comes closer to meeting the indicator terms; check them, or try another start"};
    }
    if (has_stalled(x, was_stuck, can_contract)) {
      return {StopReason::kStalled, "new multipliers no longer lower the stationarity"};
    }
    if (has_failed && inner_force() > kLopsided * std::max(force(), envelope_.force_scale()) * residual) {
      run_.smoothing_factor = std::min(run_.smoothing_factor * kRelaxation, run_.largest_factor);
    } else if ((was_solved || was_stuck) && can_contract && residual > 0.5 * run_.residual) {
      run_.smoothing_factor *= contraction_;
    }
    if (refuge_ && x.violation < refuge_->violation) refuge_->assign(x);
    run_.residual = residual;
    ++run_.updates;
    envelope_.shift_to_multiplier();
    envelope_.fit_smoothing(force());
    if (has_failed) inner_.hand_over();
    begin_subproblem(x);
    return kMoved;
  }

  // Several updates in a row have ended at a minimum of the violation that is not 0.
  bool looks_infeasible(const Envelope::Violation& violation, bool can_contract) {
    const bool is_minimum = violation.relative > 1e-12 && violation.relative > kSlowestFall * run_.violation &&
                            violation.distance > (can_contract ? 1e6 : 1e2) * envelope_.scales().length();
    run_.violation = violation.relative;
    run_.infeasible_updates = is_minimum ? run_.infeasible_updates + 1 : 0;
    return run_.infeasible_updates >= 3;
  }

  // f can drag the point to a local minimum of the violation, or to an edge of the manifold where gradients vanish.
  // It can also drag it out of its bounds, to where it stalls at the edge of a function's domain.
  bool can_retreat(const Iterate& x, StopReason reason) const {
    constexpr double kClearViolation = 1e-4;
    return run_.retreats < 3 && refuge_ && refuge_->violation < 0.9 * x.violation &&
           (reason == StopReason::kInfeasible || run_.violation > kClearViolation);
  }

  // Begins again from the point of least violation, with a μ that holds it closer.
  StepResult retreat(Iterate& next) {
    next.assign(*refuge_);
    smoothed_.measure_scales(next);
    const double factor = std::pow(0.01, run_.retreats + 1);
    run_ = {
        .smoothing_factor = factor, .largest_factor = factor, .updates = run_.updates, .retreats = run_.retreats + 1};
    envelope_.clear_shift();
    envelope_.fit_smoothing(envelope_.scales().largest_force());
    begin_subproblem(next);
    return kMoved;
  }

  // Patience runs out when the point cannot move or μ cannot fall, and sooner when neither can.
  bool has_stalled(const Iterate& x, bool was_stuck, bool can_contract) {
    if (x.stationarity < 0.9 * run_.least_stationarity) {
      run_.least_stationarity = x.stationarity;
      run_.idleness = 0;
    } else if (was_stuck || !can_contract) {
      run_.idleness += was_stuck && !can_contract ? 4 : 1;
    }
    // Well above the rounding, a pause is more likely to come from ill-conditioning, and to pass.
    return run_.idleness > (x.stationarity > 1e-10 * force() ? 100 : 20);
  }

  double accuracy_;
  double contraction_;
  Envelope envelope_;
  SmoothedProblem smoothed_;
  InnerSolvers inner_;
  Run run_;
  std::optional<Iterate> refuge_;  // Of least violation, if there are indicators.
  Stage stage_ = Stage::kStep;
  bool moved_ = false;
  // Of the subproblem under way, once they are known.
  std::optional<double> first_residual_;
  std::optional<double> gradient_norm_;
};

// A user who chooses the inner solver or the first μ asks for the subproblems.
std::unique_ptr<Algorithm> create_augmented_lagrangian(Objective& objective, const Settings& settings) {
  auto method = std::make_unique<AugmentedLagrangian>(objective, settings);
  if (settings.choice("inner_algorithm") != "auto" || settings.optional_real("initial_smoothing")) return method;
  return quadratic_steps_first(objective, settings, std::move(method));
}

}  // namespace

AlgorithmEntry augmented_lagrangian_entry() {
  std::vector<Statistic> statistics = Envelope::statistics();
  statistics.push_back({"multiplier_updates", "Subproblems finished and quadratic steps taken since the start."});
  return {
      .name = "augmented_lagrangian",
      .help =
          "The method of multipliers, with a smooth solver inside: high accuracy for any terms, operators and maps, "
          "and for linear and nonlinear constraints.",
      .traits = kEnvelopeTraits | kIndicatorTerms,
      .options =
          Envelope::options() +
          Options{
              Option::choice(
                  "inner_algorithm", "auto",
                  {"lbfgs", "trust_region", "conjugate_gradient", "gradient_descent", "auto"},
                  "The solver of the subproblems. Each of its steps is an iteration. With \"auto\", lbfgs and "
                  "trust_region take over from each other when one fails to solve a subproblem; trust_region begins if "
                  "the problem has a Hessian. A small problem whose terms are all boxes first gets steps of sequential "
                  "quadratic programming, unless initial_smoothing is set."),
              Option::real("inner_accuracy", 0.5, kPositive,
                           "A subproblem is solved when its gradient is at most this times the prox residual, each "
                           "relative to its scale."),
              Option::integer("max_inner_iterations", 500, 1, kUnlimited, "The most iterations on one subproblem."),
              Option::real("smoothing_contraction", 0.5, {0, 1, false, true},
                           "What mu is multiplied by after a subproblem that did not halve the prox residual."),
              with_default(common_options(), "max_iterations", {.integer = 100000}),
          },
      .statistics = statistics,
      .create = create_augmented_lagrangian,
  };
}

}  // namespace rmopt
