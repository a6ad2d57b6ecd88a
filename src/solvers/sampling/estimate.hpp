#pragma once

#include "problem/objective.hpp"

namespace rmopt {

/// f and its gradients on one batch.
struct Estimate {
  explicit Estimate(Index size) : euclidean_gradient(size), gradient(size) {}

  /// False if the batch has no value, or no finite gradient, at x.
  [[nodiscard]] bool evaluate(Objective& objective, BasicSpan<const Index> batch, Point x);
  /// The same at a start, where that is an error.
  void evaluate_at_start(Objective& objective, BasicSpan<const Index> batch, Point x);

  double cost = kNaN;
  Buffer euclidean_gradient;
  Buffer gradient;
  double gradient_norm = kNaN;
};

/// The largest curvature of f on a batch at x, by power iteration on differences of its gradient; 0 if it is flat.
/// Overwrites `nearby`.
double largest_batch_curvature(Objective& objective, BasicSpan<const Index> batch, Point x, const Estimate& at_x,
                               Estimate& nearby);

}  // namespace rmopt
