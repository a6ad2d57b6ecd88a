#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/stochastic_gradient/entries.hpp"
#include "solvers/sampling/estimate.hpp"
#include "solvers/sampling/sampler.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// A shorter epoch would spend most of its time on the whole sum and on the loop.
constexpr Index kShortestEpoch = 10;

// Riemannian SVRG with a retraction and a transport: Sato, Kasai and Mishra (2019), Algorithm 1. One iteration is one
// epoch, so that every iterate has the whole sum's cost and gradient. An interrupted epoch goes on where it was.
class VarianceReducedGradient final : public Algorithm {
 public:
  VarianceReducedGradient(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        sampler_(objective.problem(), settings),
        given_step_(settings.optional_real("step_size")),
        epoch_length_(
            settings.optional_integer("epoch_length").value_or(std::max(sampler_.batches_per_pass(), kShortestEpoch))),
        at_anchor_(manifold_.size()),
        at_point_(manifold_.size()),
        point_(manifold_),
        moved_(manifold_) {}

  void start(Iterate& x) override {
    sampler_.reset();
    steps_taken_ = failures_ = 0;
    ceiling_ = kInfinity;
    step_ = given_step_ ? *given_step_ : first_step(x);
  }

  StepResult step(Iterate& x, Iterate& next) override {
    constexpr int kMaxFailures = 30;  // They take a step below the rounding of the first.
    for (; failures_ < kMaxFailures; ++failures_, steps_taken_ = 0) {
      const double step = step_ * std::pow(kShrink, failures_);
      if (!finish_epoch(x, step)) continue;
      copy(point_, next.rewrite());
      next.step_size = step;
      if (!objective_.evaluate(next) || !(given_step_ || accept_and_adapt(x, next))) continue;
      steps_taken_ = failures_ = 0;
      return kMoved;
    }
    failures_ = 0;
    return {StopReason::kStalled, "no epoch lowers the cost, however short its steps"};
  }

  bool makes_steady_progress() const override { return !given_step_; }

 private:
  static constexpr double kShrink = 0.25;

  double first_step(const Iterate& x) {
    at_anchor_.evaluate_at_start(objective_, sampler_.batch(), x);
    const double curvature = largest_batch_curvature(objective_, sampler_.batch(), x, at_anchor_, at_point_);
    const double step = std::min(1 / curvature, opening_step(x, x.gradient_norm));
    return std::isfinite(step) ? step : 1;
  }

  // Leaves the end of the epoch in `point_`. False if it leaves the manifold or the domain of f. One that blows up
  // ends early.
  bool finish_epoch(const Iterate& x, double step) {
    // Each stable step changes the gradient by at most about the whole gradient at the anchor.
    constexpr double kMostGrowthPerStep = 100;
    Scratch scratch;
    const Span direction = scratch.vector(manifold_.size());
    for (; steps_taken_ < epoch_length_; ++steps_taken_) {
      if (steps_taken_ == 0) {
        if (!manifold_.retract(x, x.gradient, -step, point_.writable())) return false;
        continue;
      }
      if (!reduced_gradient(x, direction)) return false;
      const double limit = kMostGrowthPerStep * static_cast<double>(steps_taken_) * x.gradient_norm;
      if (!given_step_ && !(manifold_.norm(point_, direction) <= limit)) break;
      if (!manifold_.retract(point_, direction, -step, moved_.writable())) return false;
      std::swap(point_, moved_);
      sampler_.advance();
    }
    steps_taken_ = epoch_length_;
    return true;
  }

  // The batch's gradient at `point_`, less the error that the same batch has at the anchor x.
  bool reduced_gradient(const Iterate& x, Span out) {
    if (!at_point_.evaluate(objective_, sampler_.batch(), point_)) return false;
    if (!at_anchor_.evaluate(objective_, sampler_.batch(), x)) return false;
    subtract(at_anchor_.gradient, x.gradient, out);
    manifold_.transport(x, point_, out, out);
    subtract(at_point_.gradient, out, out);
    return true;
  }

  double slope_along_chord(const Iterate& at, const Iterate& from, const Iterate& to) const {
    Scratch scratch;
    const Span chord = scratch.vector(manifold_.size());
    subtract(to.values(), from.values(), chord);
    manifold_.project(at, chord, chord);
    return manifold_.inner(at, at.gradient, chord);
  }

  // A slope that is left at the end of an epoch calls for longer steps. Overshooting and noise both turn it uphill.
  bool accept_and_adapt(const Iterate& x, const Iterate& next) {
    constexpr double kMostChange = 2;
    constexpr double kCeilingRise = 1.1;
    const double before = slope_along_chord(x, x, next);
    const double after = slope_along_chord(next, x, next);
    const double rise = next.cost - x.cost;
    // Below the rounding in the cost, the mean slope judges.
    if (!(std::abs(rise) > objective_.cost_noise(x) ? rise < 0 : before + after < 0)) return false;
    // The ceiling keeps the step from going straight back to one that failed.
    ceiling_ = failures_ > 0 ? kMostChange * next.step_size : kCeilingRise * ceiling_;
    const double secant = after > before ? before / (before - after) : kMostChange;
    step_ = std::min(next.step_size * std::clamp(secant, 1 / kMostChange, kMostChange), ceiling_);
    return true;
  }

  Sampler sampler_;
  std::optional<double> given_step_;
  Index epoch_length_;
  Estimate at_anchor_;
  Estimate at_point_;
  PointBuffer point_;
  PointBuffer moved_;
  double step_ = 0;
  double ceiling_ = kInfinity;
  Index steps_taken_ = 0;
  int failures_ = 0;
};

std::string objection_to_stream(const Problem& problem) {
  return problem.sample_count > 0 ? "" : "needs a finite sum, not an endless stream of samples";
}

}  // namespace

AlgorithmEntry variance_reduced_gradient_entry() {
  const Options own{
      Option::real("step_size", kAutomatic, kPositive,
                   "The step for every batch. Automatic adapts it after each epoch, and repeats an epoch that raises "
                   "the cost.",
                   Unit::kInverseCost),
      Option::integer("epoch_length", kAutomatic, 1, kMaxSize,
                      "Steps between evaluations of the whole sum. Automatic is one pass over the data, and at least "
                      "10."),
  };
  return {
      .name = "variance_reduced_gradient",
      .help = "Riemannian SVRG, which solves a finite sum from batches to full accuracy. An iteration is an epoch.",
      .traits = kStochastic,
      .options = own + Sampler::options(),
      .objection = objection_to_stream,
      .create = create_algorithm<VarianceReducedGradient>,
  };
}

}  // namespace rmopt
