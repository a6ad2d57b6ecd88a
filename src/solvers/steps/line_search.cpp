#include "solvers/steps/line_search.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

constexpr int kMaxTrials = 200;
constexpr int kMaxWolfeTrials = 40;

struct Trial {
  double step = 0;
  double change = kInfinity;  // F here less F at the start; infinite where F has no value.
  double slope = kNaN;        // Of F, if it was needed.
  bool is_lower = false;      // By enough.
};

// The minimiser of the cubic through two trials, or NaN.
double interpolate(const Trial& a, const Trial& b) {
  const double width = b.step - a.step;
  const double mean = (b.change - a.change) / width;
  const double theta = a.slope + b.slope - 3 * mean;
  const double size = std::max({std::abs(theta), std::abs(a.slope), std::abs(b.slope)});
  const double root = size * std::sqrt((theta / size) * (theta / size) - (a.slope / size) * (b.slope / size));
  const double cubic = b.step - width * (b.slope + root - theta) / (b.slope - a.slope + 2 * root);
  return std::isfinite(cubic) ? cubic : a.step + width * a.slope / (2 * (a.slope - mean));
}

// The next step between a trial that is too short and one that is too long.
double between(const Trial& low, const Trial& high) {
  const double width = high.step - low.step;
  const double guess = high.change < kInfinity ? interpolate(low, high) : kNaN;
  if (std::isnan(guess)) return low.step + (low.step > 0 ? 0.5 : 0.2) * width;
  return std::clamp(guess, low.step + (low.step > 0 ? 0.1 : 1e-3) * width,
                    low.step + (high.is_lower ? 0.9 : 0.6) * width);
}

}  // namespace

// Evaluates and judges the points of one search.
class LineSearch::Trials {
 public:
  Trials(LineSearch& search, const Iterate& x, const Path& path, Iterate& next)
      : search_(search),
        objective_(search.objective_),
        x_(x),
        path_(path),
        next_(next),
        decrease_(path.decrease.value_or(-search.sufficient_decrease_ * path.slope)) {}

  Trial origin() const { return {0, 0, path_.slope, true}; }
  double max_step() const { return path_.max_step; }

  bool too_short(double step) const { return step * path_.length < 0.01 * kEpsilon * objective_.length_scale(x_); }

  Trial at(double step, bool needs_slope) {
    Trial trial{step};
    const MutablePoint y = next_.rewrite();
    const bool moved =
        path_.curve != nullptr ? (*path_.curve)(step, y) : objective_.manifold().retract(x_, path_.direction, step, y);
    if (!moved || !objective_.evaluate_trial(next_)) return trial;
    next_.step_size = step;
    const double change = next_.cost - x_.cost;
    const double allowed = search_.excess_ - step * decrease_;
    const bool clearly_lower =
        change <= allowed && std::abs(change) > 1e3 * objective_.cost_precision() * std::abs(x_.cost);
    if (!clearly_lower && !needs_slope && std::abs(change) > 1e3 * noise(step)) return {step, change};
    if (!objective_.evaluate(next_)) return trial;
    trial = {step, change, needs_slope || !clearly_lower ? slope() : kNaN, clearly_lower};
    if (clearly_lower) return trial;

    const double estimate = step * (path_.slope + trial.slope) / 2;
    // A long step can land on an equal cost by symmetry, which is no rounding if the slopes promised far more.
    if (std::abs(change) > noise(step) || std::abs(estimate) > 1e3 * noise(step)) {
      // Slopes that promise a decrease where the cost shows a rise may be wrong, and must not get their way by
      // shrinking the step until the cost has no say.
      trusts_slopes_ = estimate > allowed;
      trial.is_lower = change <= allowed;
    } else if (trusts_slopes_) {
      trial.change = estimate;
      trial.is_lower = estimate <= allowed;
    }
    return trial;
  }

 private:
  // With terms or constraints, the model's slope plus the change in that of f. At an active constraint the slope of f
  // alone drowns in the rounding of the direction's normal part.
  double slope() const {
    const double smooth = search_.slope_at(x_, path_, next_);
    if (objective_.terms().empty() && objective_.problem().constraints.empty()) return smooth;
    return path_.slope + smooth - objective_.manifold().inner(x_, x_.gradient, path_.direction);
  }

  double noise(double step) {
    if (std::isnan(noise_)) noise_ = objective_.step_noise(x_, step * path_.length, -step * path_.slope);
    return noise_;
  }

  LineSearch& search_;
  Objective& objective_;
  const Iterate& x_;
  const Path& path_;
  Iterate& next_;
  double decrease_;
  double noise_ = kNaN;
  bool trusts_slopes_ = true;
};

Options LineSearch::options(const char* initial, std::optional<double> wolfe_curvature) {
  std::vector<std::string_view> kinds{"backtracking", "nonmonotone"};
  if (wolfe_curvature) kinds.emplace_back("wolfe");
  Options options{
      Option::choice("line_search", initial, kinds, "How a step length is accepted."),
      Option::real("sufficient_decrease", 1e-4, {0, 0.5, false, true},
                   "The part of the predicted decrease that a step must achieve."),
      Option::real("contraction", kAutomatic, kFraction,
                   "What a backtracking or nonmonotone search multiplies a rejected step by. Automatic interpolates."),
      Option::real("nonmonotone_memory", 0.85, {0, 1, true, true},
                   "The weight of earlier costs in the nonmonotone search; 0 makes it monotone."),
  };
  if (wolfe_curvature) {
    options.push_back(Option::real("wolfe_curvature", wolfe_curvature, kFraction,
                                   "The Wolfe search goes on until the slope is down to this part of the first."));
  }
  return options;
}

LineSearch::LineSearch(Objective& objective, const Settings& settings, bool strong_wolfe)
    : objective_(objective),
      kind_(settings.choice_as<Kind>("line_search")),
      sufficient_decrease_(settings.real("sufficient_decrease")),
      contraction_(settings.optional_real("contraction")),
      memory_(kind_ == Kind::kNonmonotone ? settings.real("nonmonotone_memory") : 0),
      strong_wolfe_(strong_wolfe) {
  if (kind_ != Kind::kWolfe) return;
  curvature_ = settings.real("wolfe_curvature");
  require(sufficient_decrease_ < curvature_, "option \"sufficient_decrease\" is ", sufficient_decrease_,
          "; it must be below \"wolfe_curvature\", which is ", curvature_);
  fallback_.emplace(objective.manifold());
}

void LineSearch::reset() {
  weight_ = 1;
  excess_ = 0;
}

double LineSearch::slope_at(const Iterate& x, const Path& path, const Iterate& next) const {
  const Manifold& manifold = objective_.manifold();
  if (!path.coordinates.empty()) return dot(next.coordinates, path.coordinates);
  // There, transport is an orthogonal projection, which a product with a tangent does not notice.
  if (manifold.has(kEuclideanMetric)) return manifold.inner(next, next.gradient, path.direction);
  Scratch scratch;
  const Span velocity = scratch.vector(manifold.size());
  manifold.transport(x, next, path.direction, velocity);
  return manifold.inner(next, next.gradient, velocity);
}

bool LineSearch::search(const Iterate& x, const Path& path, double first_step, Iterate& next) {
  const double step = std::min(first_step, path.max_step);
  if (!(path.slope < 0 && step > 0 && std::isfinite(step))) return false;
  Trials trials(*this, x, path, next);
  if (!(kind_ == Kind::kWolfe ? bracket(trials, step, next) : backtrack(trials, step))) return false;
  const double old_weight = memory_ * weight_;
  weight_ = old_weight + 1;
  excess_ = old_weight > 0 ? old_weight * (excess_ - last_change_) / weight_ : 0;
  return true;
}

bool LineSearch::backtrack(Trials& trials, double step) {
  for (int count = 0; count < (contraction_ ? 10 * kMaxTrials : kMaxTrials); ++count) {
    const Trial trial = trials.at(step, false);
    if (trial.is_lower) {
      last_change_ = trial.change;
      return true;
    }
    step = contraction_ ? *contraction_ * step : between(trials.origin(), trial);
    if (trials.too_short(step)) break;
  }
  return false;
}

bool LineSearch::bracket(Trials& trials, double step, Iterate& next) {
  const double flat = -curvature_ * trials.origin().slope;
  Trial low = trials.origin();
  Trial high{kInfinity};
  for (int count = 0; count < (low.step > 0 ? kMaxWolfeTrials : kMaxTrials); ++count) {
    const Trial trial = trials.at(step, true);
    const bool too_long = !trial.is_lower || trial.change > low.change || (strong_wolfe_ && trial.slope > flat);
    if (trial.change == -kInfinity || (!too_long && (trial.slope >= -flat || step >= trials.max_step()))) {
      last_change_ = trial.change;
      return true;
    }
    const Trial previous = low;
    (too_long ? high : low) = trial;
    if (!too_long) fallback_->assign(next);
    if (high.step == kInfinity) {
      const double root = step - trial.slope * (step - previous.step) / (trial.slope - previous.slope);
      step = std::min(root > step ? std::clamp(root, 1.2 * step, 100 * step) : 8 * step, trials.max_step());
    } else {
      step = between(low, high);
      if (trials.too_short(step - low.step) || high.step - low.step < (strong_wolfe_ ? 1e-3 : 0.5) * low.step) break;
    }
  }
  // The slope never flattened, as at the edge of f's domain; a lower cost is progress all the same.
  if (low.step == 0) return false;
  next.assign(*fallback_);
  last_change_ = low.change;
  return true;
}

}  // namespace rmopt
