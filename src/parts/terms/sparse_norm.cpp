#include "parts/terms/sparse_norm.hpp"

#include <algorithm>

#include "support/constants.hpp"

namespace rmopt {
namespace {

// Without a branch, so that its loops vectorise.
double free_mark(double length, double weight) {
  const double is_away = length != 0 ? 1 : 0;
  const double has_no_kink = weight == 0 ? 1 : 0;
  return std::max(is_away, has_no_kink);
}

}  // namespace

SparseNorm::SparseNorm(Grouping groups, FunctionRef<double(Index group)> weight, double ridge)
    : groups_(groups), weights_(groups.count), ridge_(ridge) {
  for (Index k = 0; k < groups.count; ++k) weights_[k] = weight(k);
}

void SparseNorm::multiply_by(double factor) {
  scale(factor, weights_, weights_);
  ridge_ *= factor;
}

void SparseNorm::shift_by(ConstSpan shift) {
  if (center_.empty()) center_ = Buffer(shift.size());
  add_scaled(1, shift, center_);
}

ConstSpan SparseNorm::offset_of(ConstSpan y, Span room) const {
  if (center_.empty()) return y;
  subtract(y, center_, room);
  return room;
}

void SparseNorm::point_of(ConstSpan u, Span y) const {
  if (!center_.empty()) return combine(1, u, 1, center_, y);
  if (u.data() != y.data()) copy(u, y);
}

// The length R of a group that survives solves Σ pullᵢ² / (stiffnessᵢ R + weight)² = 1. The inverse root of that sum is
// concave in R, so Newton's method rises to it from 0, and in one step if the stiffness is uniform.
double SparseNorm::length_after_prox(Index group, ConstSpan pull, ConstSpan steps) const {
  constexpr int kMaxNewtonSteps = 100;
  double length = 0;
  for (int count = 0; count < kMaxNewtonSteps; ++count) {
    double sum = 0;
    double fall = 0;
    groups_.visit_group(group, [&](Index i) {
      const double stiffness = 1 / steps[i] + ridge_;
      const double inverse = 1 / (stiffness * length + weights_[group]);
      const double square = (pull[i] * inverse) * (pull[i] * inverse);
      sum += square;
      fall += square * stiffness * inverse;
    });
    const double rise = (std::sqrt(sum) - 1) * (sum / fall);
    if (!(rise > kEpsilon * length)) break;
    length += rise;
  }
  return length;
}

void SparseNorm::prox_step(ConstSpan u, ConstSpan pull, ConstSpan steps, Span v, Span z) const {
  const ConstSpan weights = weights_;
  const double ridge = ridge_;
  if (is_entrywise()) {
    const auto take = [&](Index i, double step, double force) {
      v[i] = std::min(std::max(-u[i], step * (force - weights[i])), step * (force + weights[i]));
    };
    if (ridge == 0) {
      for (Index i = 0; i < u.size(); ++i) take(i, steps[i], pull[i]);
    } else {
      for (Index i = 0; i < u.size(); ++i) take(i, steps[i] / (1 + ridge * steps[i]), pull[i] - ridge * u[i]);
    }
    return combine(1, u, 1, v, z);
  }
  for (Index i = 0; i < u.size(); ++i) z[i] = u[i] / steps[i] + pull[i];
  for (Index k = 0; k < groups_.count; ++k) {
    const double curvature = ridge + (weights[k] > 0 ? weights[k] / length_after_prox(k, z, steps) : 0);
    groups_.visit_group(k, [&](Index i) {
      const double step = steps[i] / (1 + curvature * steps[i]);
      v[i] = curvature < kInfinity ? step * (pull[i] - curvature * u[i]) : -u[i];
      z[i] = step * z[i] + 0.0;
    });
  }
}

void SparseNorm::mark_free(ConstSpan z, Span is_free) const {
  const ConstSpan weights = weights_;
  if (is_entrywise()) {
    for (Index i = 0; i < z.size(); ++i) is_free[i] = free_mark(z[i], weights[i]);
    return;
  }
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  groups_.visit([&](Index i, Index k) { is_free[i] = free_mark(lengths[k], weights[k]); });
}

void SparseNorm::write_free_steps(ConstSpan z, ConstSpan steps, Span out) const {
  const double ridge = ridge_;
  mark_free(z, out);
  for (Index i = 0; i < z.size(); ++i) out[i] *= steps[i];
  if (ridge == 0) return;
  for (double& step : out) step /= 1 + ridge * step;
}

double SparseNorm::excess_over(ConstSpan u, ConstSpan z, ConstSpan subgradient) const {
  Scratch scratch;
  const ConstSpan weights = weights_;
  const Span excess = scratch.vector(u.size());
  combine(1, subgradient, -ridge_, z, excess);
  if (is_entrywise()) {
    for (Index i = 0; i < u.size(); ++i) excess[i] = std::copysign(weights[i], u[i]) - excess[i];
    return dot(excess, u);
  }
  const ConstSpan lengths = groups_.norms(scratch, u);
  const ConstSpan forces = groups_.components(scratch, u, lengths, excess);
  const ConstSpan sides = groups_.components(scratch, u, lengths, z);
  double sum = 0;
  for (Index k = 0; k < groups_.count; ++k) sum += sides[k] > 0 ? 0 : (weights[k] - forces[k]) * lengths[k];
  return sum;
}

void SparseNorm::nearest_subgradient(ConstSpan z, Span guess) const {
  const ConstSpan weights = weights_;
  const double ridge = ridge_;
  if (is_entrywise()) {
    for (Index i = 0; i < z.size(); ++i) {
      const double weight = weights[i];
      const double least = z[i] > 0 ? weight : -weight;
      const double most = z[i] < 0 ? -weight : weight;
      guess[i] = std::min(std::max(guess[i], least), most) + ridge * z[i];
    }
    return;
  }
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  const ConstSpan sizes = groups_.norms(scratch, guess);
  groups_.visit([&](Index i, Index k) {
    if (lengths[k] > 0) {
      guess[i] = weights[k] * (z[i] / lengths[k]) + ridge * z[i];
    } else if (sizes[k] > weights[k]) {
      guess[i] *= weights[k] / sizes[k];
    }
  });
}

void SparseNorm::add_hessian(ConstSpan z, ConstSpan v, Span out) const {
  if (ridge_ > 0) add_scaled(ridge_, v, out);
  if (is_entrywise()) return;
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  const ConstSpan along = groups_.components(scratch, z, lengths, v);
  groups_.visit([&](Index i, Index k) {
    if (lengths[k] > 0) out[i] += weights_[k] * ((v[i] - along[k] * (z[i] / lengths[k])) / lengths[k]);
  });
}

// In a group the matrix is a diagonal less c nnᵀ, for the direction n of z and c = weight / ‖z‖, and Sherman and
// Morrison's formula inverts it. Its denominator is summed in a form that does not cancel.
void SparseNorm::solve_free(ConstSpan z, ConstSpan steps, ConstSpan g, Span out) const {
  if (!has_curvature()) {
    const ConstSpan weights = weights_;
    for (Index i = 0; i < z.size(); ++i) out[i] = free_mark(z[i], weights[i]) * steps[i] * g[i];
    return;
  }
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  for (Index k = 0; k < groups_.count; ++k) {
    if (lengths[k] == 0) {
      groups_.visit_group(k, [&](Index i) { out[i] = weights_[k] > 0 ? 0 : g[i] / (1 / steps[i] + ridge_); });
      continue;
    }
    const double curvature = weights_[k] / lengths[k];
    double along = 0;
    double denominator = 0;
    groups_.visit_group(k, [&](Index i) {
      const double stiffness = 1 / steps[i] + ridge_;
      const double unit = z[i] / lengths[k];
      along += unit * g[i] * (curvature / (stiffness + curvature));
      denominator += unit * unit * (stiffness / (stiffness + curvature));
    });
    const double radial = along / denominator / lengths[k];
    groups_.visit_group(k, [&](Index i) { out[i] = (g[i] + radial * z[i]) / (1 / steps[i] + ridge_ + curvature); });
  }
}

void SparseNorm::steps_to_kinks(ConstSpan u, ConstSpan z, ConstSpan d, Span out) const {
  const auto step_of = [&](Index k, double length, double position, double rate) {
    return weights_[k] > 0 && length != 0 && rate < 0 && position >= 0 ? position / -rate : kInfinity;
  };
  if (is_entrywise()) {
    for (Index i = 0; i < z.size(); ++i) {
      const double side = std::copysign(1.0, z[i]);
      out[i] = step_of(i, z[i], side * u[i], side * d[i]);
    }
    return;
  }
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  const ConstSpan positions = groups_.components(scratch, z, lengths, u);
  const ConstSpan rates = groups_.components(scratch, z, lengths, d);
  groups_.visit([&](Index i, Index k) { out[i] = step_of(k, lengths[k], positions[k], rates[k]); });
}

void SparseNorm::move_on_pattern(ConstSpan u, ConstSpan z, ConstSpan d, double t, Span out) const {
  const ConstSpan weights = weights_;
  const double left = std::max(1 - t, 0.0);
  if (is_entrywise()) {
    // Without a branch, since the signs follow no pattern. An entry that gets within rounding of its kink lands on it.
    for (Index i = 0; i < z.size(); ++i) {
      const double side = std::copysign(1.0, z[i]);
      const double position = side * u[i];
      const double moved = u[i] + t * d[i];
      const double closer = left * u[i];
      const double stopped = side * std::min(left * position, 0.0);
      const double least = std::max(4 * kEpsilon * position, 0.0) + side * stopped;
      const double bounded = side * moved > least ? moved : stopped;
      const double held = z[i] != 0 ? bounded : closer;
      out[i] = (weights[i] != 0 ? held : moved) + 0.0;
    }
    return;
  }
  Scratch scratch;
  const ConstSpan lengths = groups_.norms(scratch, z);
  const ConstSpan positions = groups_.components(scratch, z, lengths, u);
  const ConstSpan rates = groups_.components(scratch, z, lengths, d);
  groups_.visit([&](Index i, Index k) {
    const bool is_inside = positions[k] > 0;
    const double least = (is_inside ? 4 * kEpsilon : left) * positions[k];
    const bool goes_on = weights[k] == 0 || (lengths[k] != 0 && positions[k] + t * rates[k] > least);
    out[i] = goes_on ? u[i] + t * d[i] : is_inside ? 0 : left * u[i] + 0.0;
  });
}

}  // namespace rmopt
