#include "linalg/sparse/damped_cg.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

double scaled_norm(ConstSpan scales, ConstSpan x) {
  Scratch scratch;
  const Span scaled = scratch.vector(x.size());
  for (Index j = 0; j < x.size(); ++j) scaled[j] = scales[j] == kHeld ? 0 : scales[j] * x[j];
  return norm(scaled);
}

CgOutcome solve_damped(LinearFunction product, ConstSpan damping, const SplitPreconditioner& preconditioner,
                       ConstSpan b, const CgLimits& limits, Span x) {
  Scratch scratch;
  const Span residual = scratch.vector(x.size());
  const Span direction = scratch.vector(x.size());
  const Span image = scratch.vector(x.size());
  for (Index j = 0; j < x.size(); ++j) residual[j] = damping[j] == kHeld ? 0 : b[j];
  fill(x, 0);
  fill(direction, 0);
  CgOutcome outcome;
  double target = 0;
  for (double previous = kInfinity;; ++outcome.iterations) {
    preconditioner.first(residual, image);
    const double square = squared_norm(image);
    if (!std::isfinite(square)) break;
    const double size = std::sqrt(square);
    if (outcome.iterations == 0) target = std::max(limits.relative_residual * size, limits.least_residual);
    outcome.is_solved = size <= target;
    if (outcome.is_solved || outcome.iterations >= limits.max_iterations) break;
    preconditioner.second(image);
    const double memory = square / std::exchange(previous, square);
    for (Index j = 0; j < x.size(); ++j) direction[j] = damping[j] == kHeld ? 0 : image[j] + memory * direction[j];
    product(direction, image);
    for (Index j = 0; j < x.size(); ++j) image[j] = damping[j] == kHeld ? 0 : image[j] + damping[j] * direction[j];
    const double step = square / dot(direction, image);
    if (!(step > 0 && step < kInfinity)) break;
    add_scaled(step, direction, x);
    add_scaled(-step, image, residual);
    outcome.is_outside = limits.radius < kInfinity && scaled_norm(limits.scales, x) > limits.radius;
    if (outcome.is_outside) break;
  }
  return outcome;
}

CgOutcome solve_damped(LinearFunction product, ConstSpan damping, ConstSpan diagonal, ConstSpan b,
                       const CgLimits& limits, Span x) {
  Scratch scratch;
  const Span roots = scratch.vector(x.size());
  for (Index j = 0; j < x.size(); ++j)
    roots[j] = diagonal[j] + damping[j] > 0 ? 1 / std::sqrt(diagonal[j] + damping[j]) : 1;
  const auto first = [&](ConstSpan in, Span out) {
    for (Index j = 0; j < in.size(); ++j) out[j] = roots[j] * in[j];
  };
  const auto second = [&](Span y) { first(y, y); };
  return solve_damped(product, damping, SplitPreconditioner{first, second}, b, limits, x);
}

}  // namespace rmopt
