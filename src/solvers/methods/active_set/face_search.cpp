#include "solvers/methods/active_set/face_search.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// The usual constants of Wolfe's conditions for a quasi-Newton method.
constexpr double kLeastDecrease = 1e-4;
constexpr double kSteepSlope = 0.9;

// Enough to shrink or stretch a step by thirty decades.
constexpr int kMostTrials = 60;
constexpr double kMostStretch = 100;
// For a step that shows no curvature to aim by.
constexpr double kBlindStretch = 8;

}  // namespace

FaceSearch::FaceSearch(Objective& objective, Faces& faces)
    : objective_(objective), faces_(faces), spare_(objective.manifold()) {
  for (Buffer* array : {&chord_, &change_, &trial_chord_, &trial_change_}) *array = Buffer::uninitialised(faces.size());
}

void FaceSearch::evaluate(const Iterate& x, Iterate& y, Trial& trial) {
  if (!objective_.evaluate(y)) return;
  y.step_size = trial.step;
  trial.rise = y.cost - x.cost - std::min(faces_.stray_rise(y), slack_);
  if (y.cost == -kInfinity) return;
  faces_.write_change(y, trial_change_);
  trial.curvature = trial.smooth_curvature = faces_.inner(trial_chord_, trial_change_);
  if (faces_.is_curved()) {
    Scratch scratch;
    const Span bend = scratch.vector(faces_.size());
    fill(bend, 0);
    faces_.add_curvature(trial_chord_, bend);
    trial.curvature += faces_.inner(trial_chord_, bend);
  }

  const double allowed = kLeastDecrease * trial.promise;
  if (trial.rise <= allowed && -trial.rise > 1e3 * kEpsilon * std::abs(x.cost)) return;
  if (std::isnan(noise_)) noise_ = faces_.cost_noise(x);
  const double estimate = trial.promise + trial.curvature / 2;
  // A long step can land on an equal cost by symmetry, which is no rounding if the slopes promised far more.
  if (std::abs(trial.rise) > noise_ || std::abs(estimate) > 1e3 * noise_) {
    // A wrong gradient must not get its way by shrinking the step until the cost has no say.
    trusts_slopes_ = estimate > allowed;
  } else {
    trial.rise = trusts_slopes_ ? estimate : std::max(trial.rise, 0.0);
  }
}

// Whether the cost still falls steeply from the lowest point towards the trial. Entries that have stopped add nothing.
bool FaceSearch::gains_beyond_low(double promise) const {
  const double further = promise - low_.promise;
  const double flattening = faces_.inner(change_, trial_chord_) - low_.smooth_curvature;
  return further < 0 && further + flattening < kSteepSlope * further;
}

double FaceSearch::next_step(const Trial& high) const {
  if (high.step == kInfinity) {
    const double stretch = low_.curvature > 0 ? -low_.promise / low_.curvature : kBlindStretch;
    return low_.step * std::min(stretch, kMostStretch);
  }
  const double width = high.step - low_.step;
  const bool is_first = low_.step == 0;
  // The minimum of the cubic with the costs and slopes at both ends, as a part of the width.
  const double first = (is_first ? high.first_slope() : low_.last_slope()) * width;
  const double last = high.last_slope() * width / -first;
  const double rise = (high.rise - low_.rise) / -first;
  const double square = 3 * rise + 2 - last;
  const double cube = last - 1 - 2 * rise;
  const double part = 1 / (square + std::sqrt(square * square + 3 * cube));
  if (!(part >= 0 && high.rise < kInfinity)) return low_.step + (is_first ? 0.2 : 0.5) * width;
  return low_.step + std::clamp(part, is_first ? 1e-3 : 0.1, 0.6) * width;
}

bool FaceSearch::search(const Iterate& x, ConstSpan direction, Iterate& next) {
  const double slope = faces_.inner(faces_.residual(), direction);
  if (!(slope < 0 && std::isfinite(slope))) return false;
  const double longest = faces_.longest_step(direction);
  low_ = {0, 0};
  Trial high{kInfinity};
  slack_ = std::max(*std::max_element(costs_.begin(), costs_.end()) - x.cost, 0.0);
  noise_ = kNaN;
  trusts_slopes_ = true;
  double step = std::min(1.0, longest);
  for (int count = 0; count < kMostTrials; ++count) {
    const bool has_low = low_.step > 0;
    Iterate& y = has_low ? spare_ : next;
    Trial trial{step};
    if (faces_.move(direction, step, y.rewrite(), trial_chord_)) {
      if (std::equal(x.values().begin(), x.values().end(), y.values().begin())) {
        // Rounding has absorbed the step.
        if (high.step < kInfinity || step == longest) break;
        step = std::min(kMostStretch * step, longest);
        continue;
      }
      trial.promise = faces_.inner(faces_.residual(), trial_chord_);
      if (has_low && !gains_beyond_low(trial.promise)) break;
      if (trial.promise < 0 && trial.promise > -kInfinity) evaluate(x, y, trial);
    }

    if (trial.rise <= kLeastDecrease * trial.promise && trial.rise < low_.rise) {
      if (has_low) next.assign(spare_);
      low_ = trial;
      std::swap(chord_, trial_chord_);
      std::swap(change_, trial_change_);
      if (trial.rise == -kInfinity || step == longest || trial.last_slope() >= kSteepSlope * trial.first_slope()) break;
    } else {
      high = trial;
    }
    // A move by the rounding of x alone would promise more than this.
    if (-slope * (high.step - low_.step) < 1e-4 * kEpsilon * noise_) break;
    if (high.step - low_.step < 1e-3 * low_.step) break;
    step = std::min(next_step(high), longest);
    // Up to the first bend the direction is sound, and to stop short of the bend would leave it in the way of the next.
    if (low_.step == 0) {
      const double reach = faces_.reach(direction);
      if (reach < high.step) step = std::max(step, reach);
    }
  }
  if (low_.step == 0) return false;
  std::rotate(costs_.rbegin(), costs_.rbegin() + 1, costs_.rend());
  costs_.front() = next.cost;
  return true;
}

}  // namespace rmopt
