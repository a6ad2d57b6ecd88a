#include "solvers/methods/cyclic_proximal/cyclic_proximal_point.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/loop/common_options.hpp"
#include "solvers/methods/cyclic_proximal/distance_sweep.hpp"

namespace rmopt {
namespace {

// Bačák (2014) applies the proximal map of each summand in turn, with steps that fall as 1/k, and the error falls no
// faster. With corrections, as in Dykstra's method, a summand remembers its pull and takes it back before its map, and
// each cycle opens with a step along the sum of all pulls. A solution is then a fixed point for any step, and the pulls
// prove it. The loop's own test knows nothing of them, so the iterates are marked as estimates to keep it away.
class CyclicProximalPoint final : public Algorithm {
 public:
  CyclicProximalPoint(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        settings_(settings),
        sweep_(objective),
        given_step_(settings.optional_real("step_size")),
        has_corrections_(settings.flag("corrections")),
        pulls_(sweep_.pull_size()),
        next_pulls_(sweep_.pull_size()),
        force_(manifold_.coordinate_size()),
        next_force_(manifold_.coordinate_size()) {}

  void start(Iterate& x) override {
    Algorithm::measure(x);
    ceiling_ = sweep_.longest_step(x);
    step_ = given_step_.value_or(std::min({sweep_.natural_step(x), ceiling_, opening_step(x, x.gradient_norm)}));
    if (!std::isfinite(step_)) step_ = 1;
    fill(pulls_, 0);
    manifold_.to_coordinates(x, x.gradient, force_);
    cycles_ = balanced_at_ = last_change_ = 0;
    balancing_interval_ = kFirstInterval;
    imbalance_ = drift_ = 0;
  }

  StepResult step(Iterate& x, Iterate& next) override {
    constexpr int kMaxHalvings = 60;
    if (cycles_ > 0 && is_in_balance(x)) {
      return {StopReason::kConverged,
              "the subgradients of the distances and the gradient balance, and no longer change"};
    }
    for (int halvings = 0; halvings < kMaxHalvings; ++halvings) {
      const double step = std::ldexp(has_corrections_ ? step_ : step_ / static_cast<double>(cycles_ + 1), -halvings);
      if (!cycle(x, step, next) || (!given_step_ && outruns_gradient(x, next))) continue;
      accept(next);
      step_ = std::ldexp(step_, -halvings);
      if (has_corrections_ && !given_step_) balance_step(next);
      return kMoved;
    }
    return {StopReason::kStalled, "the objective has no value after even the shortest cycle"};
  }

  // Before the first cycle nothing is known of the pulls, and the slope from the whole cost stands in.
  void measure(Iterate& x) override {
    if (cycles_ == 0) x.stationarity = x.gradient_norm + (x.cost - x.smooth_cost) / objective_.length_scale(x);
    x.is_estimate = true;
  }

  // An exact balance, or a start with no cost, is for the next step to judge.
  bool makes_steady_progress() const override { return has_corrections_ && cycles_ > 0 && residual_ > 0; }
  Index scratch_size() const override { return sweep_.scratch_size() + padded(force_.size()); }

 private:
  // Cycles in which to judge a step.
  static constexpr Index kFirstInterval = 10;

  bool cycle(const Iterate& x, double step, Iterate& next) {
    Scratch scratch;
    const Span v = scratch.vector(manifold_.size());
    manifold_.from_coordinates(x, force_, v);
    next.step_size = step;
    const MutablePoint y = next.rewrite();
    return manifold_.retract(x, v, -step, y) && sweep_.run(step, pulls_, y, next_pulls_) && objective_.evaluate(next);
  }

  // f enters by its gradient alone, which takes a step below its inverse curvature.
  bool outruns_gradient(const Iterate& x, const Iterate& next) const {
    if (!objective_.problem().has_smooth_part()) return false;
    Scratch scratch;
    const Span v = scratch.vector(manifold_.size());
    manifold_.transport(x, next, x.gradient, v);
    subtract(next.gradient, v, v);
    const double change = manifold_.norm(next, v);
    subtract(next.values(), x.values(), v);
    manifold_.project(next, v, v);
    const double rounding = std::sqrt(kEpsilon) * next.gradient_norm;
    return next.step_size * (change - rounding) > manifold_.norm(next, v) + position_rounding(next);
  }

  void accept(Iterate& next) {
    Scratch scratch;
    const Span total = scratch.vector(force_.size());
    manifold_.to_coordinates(next, next.gradient, next_force_);
    copy(next_force_, total);
    sweep_.add_pulls(next_pulls_, total);
    const double imbalance = norm(total);
    const double drift = distance(next_pulls_, pulls_);
    next.stationarity = residual_ = std::hypot(imbalance, drift);
    force_scale_ = std::hypot(norm(next_pulls_), next.gradient_norm);
    imbalance_ = std::hypot(imbalance_, imbalance);
    drift_ = std::hypot(drift_, drift);
    copy(has_corrections_ ? total : Span(next_force_), force_);
    if (has_corrections_) std::swap(pulls_, next_pulls_);
    ++cycles_;
  }

  // A force that is left while the pulls stand still calls for a longer step, and the reverse for a shorter one.
  void balance_step(const Iterate& x) {
    constexpr double kLeastRatio = 0.1;
    if (cycles_ < balanced_at_ + balancing_interval_) return;
    const double ratio = imbalance_ / (drift_ * std::sqrt(sweep_.ends_per_factor()));
    const int change = ratio > 1 || !are_pulls_resolved(x) ? 1 : ratio < kLeastRatio ? -1 : 0;
    // A step that went up and down for ever would never let the pulls settle.
    if (change * last_change_ < 0) balancing_interval_ += balancing_interval_ / 2;
    if (change != 0) last_change_ = change;
    step_ = std::min(std::ldexp(step_, change), ceiling_);
    balanced_at_ = cycles_;
    imbalance_ = drift_ = 0;
  }

  double position_rounding(const Iterate& x) const {
    return 16 * kEpsilon * objective_.length_scale(x) * std::sqrt(sweep_.ends_per_factor());
  }

  // A pull is the difference of two points over the step, and proves nothing unless it has a few digits.
  bool are_pulls_resolved(const Iterate& x) const {
    constexpr double kCoarsestPull = 1e-4;
    return position_rounding(x) <= kCoarsestPull * force_scale_ * x.step_size;
  }

  bool is_in_balance(const Iterate& x) const {
    const double rounding = position_rounding(x) / x.step_size;
    if (!are_pulls_resolved(x)) {
      return force_scale_ <= rounding && sweep_.longest_distance(x) <= position_rounding(x);
    }
    const Controls controls(settings_);
    const double tolerance = controls.relative_tolerance.value_or(0);
    const double relative = tolerance > 0 ? std::max(tolerance * force_scale_, rounding) : 0;
    return x.stationarity <= std::max(controls.tolerance.value_or(0), relative);
  }

  const Settings& settings_;
  DistanceSweep sweep_;
  std::optional<double> given_step_;
  bool has_corrections_;
  Buffer pulls_;
  Buffer next_pulls_;
  Buffer force_;  // The gradient and the remembered pulls, in coordinates.
  Buffer next_force_;
  double step_ = 0;
  double ceiling_ = kInfinity;
  Index cycles_ = 0;
  Index balanced_at_ = 0;
  Index balancing_interval_ = kFirstInterval;
  int last_change_ = 0;
  double residual_ = 0;
  double force_scale_ = 0;
  double imbalance_ = 0;  // Since the step was last balanced.
  double drift_ = 0;
};

}  // namespace

AlgorithmEntry cyclic_proximal_point_entry() {
  return {
      .name = "cyclic_proximal_point",
      .help =
          "Minimises distance terms, with a smooth cost or none, by their proximal maps in turn. An iteration is a "
          "cycle through all of them.",
      .traits = kTerms | kWeaklyConvexTerms | kOverlappingTerms | kDistanceTerms,
      .options =
          {
              Option::real(
                  "step_size", kAutomatic, kPositive,
                  "The parameter of the proximal maps. Automatic takes it from the distances at the start, and "
                  "adapts it.",
                  Unit::kInverseCost),
              Option::flag("corrections", true,
                           "Whether each distance remembers its subgradient. Without, cycle k has the step step_size / "
                           "k, as in the classical method, which ends at a limit."),
          },
      .objection = DistanceSweep::objection,
      .create = create_algorithm<CyclicProximalPoint>,
  };
}

}  // namespace rmopt
