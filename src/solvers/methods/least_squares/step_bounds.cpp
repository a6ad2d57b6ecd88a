#include "solvers/methods/least_squares/step_bounds.hpp"

#include <algorithm>

#include "linalg/vector.hpp"

namespace rmopt {

StepBounds::StepBounds(const Problem& problem, const TangentBasis& basis) {
  if (problem.constraints.empty()) return;
  lower_ = Buffer(problem.manifold->size());
  upper_ = Buffer(problem.manifold->size());
  write_bounds(problem.constraints, lower_, upper_);
  for (const TangentBasis::Part& part : basis.parts()) {
    for (Index j = 0; j < part.block.manifold->coordinate_size(); ++j) {
      entries_.push_back(part.block.offset + (part.is_plain ? j : 0));
    }
  }
}

bool StepBounds::is_binding(Point x, ConstSpan gradient, Index j) const {
  return (gradient[j] >= 0 && room_below(x, j) >= 0) || (gradient[j] <= 0 && room_above(x, j) <= 0);
}

void StepBounds::hold_binding(Point x, ConstSpan gradient, Span scales) const {
  for (Index j = 0; j < std::ssize(entries_); ++j) {
    if (is_binding(x, gradient, j)) scales[j] = kHeld;
  }
}

double StepBounds::free_norm(Point x, ConstSpan gradient) const {
  Scratch scratch;
  const Span ones = scratch.vector(gradient.size());
  fill(ones, 1);
  hold_binding(x, gradient, ones);
  return scaled_norm(ones, gradient);
}

bool StepBounds::allow(Point x, ConstSpan step) const {
  for (Index j = 0; j < std::ssize(entries_); ++j) {
    if (step[j] < std::min(room_below(x, j), 0.0) || step[j] > std::max(room_above(x, j), 0.0)) return false;
  }
  return true;
}

void StepBounds::confine(Point x, LinearModel& model, ConstSpan scales, double radius, Span step) const {
  // Each may cost a factorisation, and the next iteration carries on where they leave off.
  constexpr int kMostSolves = 5;
  Scratch scratch;
  const Span free_scales = scratch.vector(step.size());
  const Span candidate = scratch.vector(step.size());
  const Span stopped = scratch.vector(step.size());
  const Span image = scratch.vector(model.residuals().size());
  copy(scales, free_scales);
  copy(step, candidate);
  fill(stopped, 0);
  double best = -kInfinity;
  for (int solves = 0;; ++solves) {
    bool has_crossed = false;
    for (Index j = 0; j < step.size(); ++j) {
      const double inside = std::min(std::max(candidate[j], room_below(x, j)), room_above(x, j));
      if (inside == candidate[j]) continue;
      stopped[j] = candidate[j] = inside;
      free_scales[j] = kHeld;
      has_crossed = true;
    }
    if (const double decrease = model.decrease(candidate); decrease > best) {
      best = decrease;
      copy(candidate, step);
    }
    if (!has_crossed || solves == kMostSolves) return;
    model.apply(stopped, image);
    add_scaled(1, model.residuals(), image);
    model.solve(image, free_scales, radius, LinearModel::Effort::kRough, candidate);
    add_scaled(1, stopped, candidate);
  }
}

void StepBounds::snap(Point x, ConstSpan step, MutablePoint y) const {
  for (Index j = 0; j < std::ssize(entries_); ++j) {
    double& entry = y.values[entries_[j]];
    if (step[j] <= room_below(x, j) || entry < lower_[entries_[j]]) entry = lower_[entries_[j]];
    if (step[j] >= room_above(x, j) || entry > upper_[entries_[j]]) entry = upper_[entries_[j]];
  }
}

}  // namespace rmopt
