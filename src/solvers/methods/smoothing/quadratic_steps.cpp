#include "solvers/methods/smoothing/quadratic_steps.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// In length scales: the first step that the gradient alone gives, the longest of any, and one that is all but the last.
constexpr double kOpeningMove = 0.5;
constexpr double kLongestQuadraticMove = 10;
constexpr double kFinalMove = 1e-4;
// Of the decrease that the slope of the merit function promises.
constexpr double kSufficientShare = 0.01;
constexpr int kMostMeritTrials = 10;
// A step that has no merit to interpolate is cut to this part.
constexpr double kCutWithoutValue = 0.3;
// Of the step. A correction that is longer is not of second order.
constexpr double kLongestCorrection = 0.5;
// A weight just at its multiplier would make the merit function level across its row.
constexpr double kWeightMargin = 1.1;
// It gives up after this many steps that did not halve the least stationarity. With variables in very different units,
// BFGS takes several more for each dimension to learn the curvature.
constexpr Index kIdleQuadraticSteps = 30;
constexpr Index kIdleStepsPerDimension = 10;
// A stationarity this far below the forces that balance is rounding, once so many steps have not halved it.
constexpr double kFloorOfStationarity = 1e-11;
constexpr Index kIdleStepsAtFloor = 3;
// In length scales: how far from a row the steps may drift before one of them halves the violation.
constexpr double kLargestDrift = 0.25;

}  // namespace

QuadraticSteps::QuadraticSteps(Objective& objective, std::optional<double> residual_weight)
    : objective_(objective),
      residual_weight_(residual_weight),
      model_(objective),
      step_(objective.manifold().dimension()),
      multipliers_(model_.rows()),
      weights_(model_.rows()),
      ceilings_(model_.rows()) {}

bool QuadraticSteps::start(const Iterate& x, ConstSpan units) {
  if (!model_.linearise_rows(x.values())) return false;
  units_ = units;
  model_.move_to(x);
  model_.reset_curvature(kOpeningMove * objective_.length_scale(x), units);
  fill(weights_, 0);
  fill(multipliers_, 0);
  first_force_ = 0;
  last_violation_ = kInfinity;
  least_stationarity_ = kInfinity;
  idle_steps_ = 0;
  is_at_floor_ = false;
  solve_model(x);
  return has_step_;
}

void QuadraticSteps::measure(Iterate& x) {
  if (!is_current_) {
    model_.move_to(x);
    solve_model(x);
  }
  describe(x);
  const bool has_gained = x.stationarity < least_stationarity_ / 2;
  if (has_gained) least_stationarity_ = x.stationarity;
  idle_steps_ = has_gained ? 0 : idle_steps_ + 1;
  is_at_floor_ = is_near_solution_ && x.stationarity <= kFloorOfStationarity * force(x);
}

// Rounding can cost an ill-conditioned matrix its definiteness, or make the rows look dependent in its metric.
void QuadraticSteps::solve_model(const Iterate& x) {
  Scratch scratch;
  const Span multipliers = scratch.vector(model_.rows());
  const double length = objective_.length_scale(x);
  is_current_ = true;
  if (x.violation <= std::exchange(last_violation_, x.violation) / 2 + kMembershipTolerance) set_ceilings(x);
  has_step_ = model_.solve(step_, multipliers);
  if (!has_step_) {
    model_.reset_curvature(kOpeningMove * length, units_);
    has_step_ = model_.solve(step_, multipliers);
  }
  is_near_solution_ = has_step_ && norm(step_) <= kFinalMove * length;
  if (!has_step_) return;
  copy(multipliers, multipliers_);
  // Powell's rule: a weight rises at once, and falls slowly.
  for (Index i = 0; i < model_.rows(); ++i) {
    const double wanted = kWeightMargin * std::abs(multipliers[i]);
    weights_[i] = std::max(wanted, (weights_[i] + wanted) / 2);
  }
  if (first_force_ == 0) first_force_ = x.gradient_norm > 0 ? x.gradient_norm : 1;
}

// A row with a multiplier belongs on its bound. Its residual counts as a force by the distance that it stands for.
void QuadraticSteps::describe(Iterate& x) const {
  const double length = objective_.length_scale(x);
  double relative_residual = 0;
  for (Index i = 0; i < model_.rows(); ++i) {
    const double value = model_.values()[i];
    const double pushed = multipliers_[i] == 0 ? value : std::copysign(kInfinity, multipliers_[i]);
    x.prox_point[i] = std::clamp(pushed, model_.lower(i), model_.upper(i));
    const double residual = std::abs(value - x.prox_point[i]);
    if (residual == 0) continue;
    relative_residual = std::hypot(relative_residual, std::min(residual / (model_.steepness(i) * length), 1.0));
  }
  copy(multipliers_, x.multiplier);
  const double gradient_norm = model_.lagrangian_gradient_norm(multipliers_);
  const double residual = distance(model_.values(), x.prox_point);
  x.stationarity =
      std::max(gradient_norm, residual_weight_ ? *residual_weight_ * residual : force(x) * relative_residual);
  x.statistics = {gradient_norm, residual, 0};
}

bool QuadraticSteps::step(const Iterate& x, Iterate& next) {
  const Index patience = is_at_floor_ ? kIdleStepsAtFloor : kIdleQuadraticSteps + kIdleStepsPerDimension * step_.size();
  if (!has_step_ || idle_steps_ > patience) return false;
  Scratch scratch;
  const Span step = scratch.vector(step_.size());
  if (!search(x, next, step)) return false;
  model_.depart(step, multipliers_);
  is_current_ = false;
  return true;
}

bool QuadraticSteps::search(const Iterate& x, Iterate& next, Span step) {
  const double length = norm(step_);
  if (!(length > 0)) return false;
  const double first_penalty = penalty(model_.values());
  const double first = x.cost + first_penalty;
  const double slope = std::min(model_.slope(step_) - first_penalty, 0.0);
  double noise = objective_.step_noise(x, length, -slope);
  for (Index i = 0; i < model_.rows(); ++i) noise += weights_[i] * model_.rounding(i);
  Scratch scratch;
  const Span values = scratch.vector(model_.rows());
  const auto accepts = [&](double merit, double t) {
    next.step_size = t;
    return merit <= first + kSufficientShare * t * slope + (t == 1 ? noise : 0) &&
           distance(next.values(), x.values()) > 0 && objective_.evaluate(next) && model_.linearise_rows(next.values());
  };

  const double longest = std::min(objective_.longest_move(x), kLongestQuadraticMove * objective_.length_scale(x));
  double t = std::min(1.0, longest / length);
  for (int trial = 0; trial < kMostMeritTrials; ++trial) {
    scale(t, step_, step);
    const double merit = merit_at(x, step, next, values);
    if (accepts(merit, t)) return true;
    // A good step can raise the merit function just because the rows curve: the Maratos effect.
    if (t == 1 && merit < kInfinity && penalty(values) > first_penalty && model_.correct(values, step) &&
        distance(step, step_) < kLongestCorrection * length && accepts(merit_at(x, step, next, values), 1)) {
      return true;
    }
    const double least_of_parabola =
        merit < kInfinity ? -slope * t * t / (2 * (merit - first - t * slope)) : kCutWithoutValue * t;
    t = std::fmin(std::fmax(least_of_parabola, 0.1 * t), 0.5 * t);
  }
  return false;
}

double QuadraticSteps::merit_at(const Iterate& x, ConstSpan step, Iterate& next, Span values) {
  Scratch scratch;
  const Span tangent = scratch.vector(objective_.manifold().size());
  model_.to_tangent(x, step, tangent);
  if (!objective_.manifold().retract(x, tangent, 1, next.rewrite())) return kInfinity;
  keep_within_bounds(x, next.rewrite());
  if (!model_.evaluate_rows(next.values(), values) || strays(values) || !objective_.evaluate_trial(next))
    return kInfinity;
  return next.cost + penalty(values);
}

// Far from the rows f may fall faster than any weight can make up for, and the merit function then has no minimum.
bool QuadraticSteps::strays(ConstSpan values) const {
  for (Index i = 0; i < model_.rows(); ++i) {
    if (violation(i, values[i]) > ceilings_[i]) return true;
  }
  return false;
}

// A row that is level here still has the size of its distance from its bounds.
void QuadraticSteps::set_ceilings(const Iterate& x) {
  const double move = kLargestDrift * objective_.length_scale(x);
  for (Index i = 0; i < model_.rows(); ++i) {
    const double value = model_.values()[i];
    const double gap = std::min(std::abs(value - model_.lower(i)), std::abs(value - model_.upper(i)));
    const double size = gap + model_.steepness(i) * move;
    ceilings_[i] = size > 0 ? size + model_.rounding(i) : kInfinity;
  }
}

double QuadraticSteps::violation(Index row, double value) const {
  return std::max({value - model_.upper(row), model_.lower(row) - value, 0.0});
}

double QuadraticSteps::penalty(ConstSpan values) const {
  double sum = 0;
  for (Index i = 0; i < model_.rows(); ++i) sum += weights_[i] * violation(i, values[i]);
  return sum;
}

// In a linear space only rounding takes a step out of bounds that held before it, but f may have no value there.
void QuadraticSteps::keep_within_bounds(const Iterate& x, MutablePoint y) const {
  Index row = 0;
  for (const TermEntry& entry : objective_.terms()) {
    const bool is_bounds = !entry.map && entry.block.manifold->has(kFlat | kOpen);
    for (Index j = 0; is_bounds && j < entry.output_size(); ++j) {
      const double before = x.values()[entry.block.offset + j];
      double& after = y.values[entry.block.offset + j];
      after = std::clamp(after, std::min(model_.lower(row + j), before), std::max(model_.upper(row + j), before));
    }
    row += entry.output_size();
  }
}

}  // namespace rmopt
