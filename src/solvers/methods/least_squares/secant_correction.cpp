#include "solvers/methods/least_squares/secant_correction.hpp"

#include <algorithm>
#include <array>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

SecantCorrection::SecantCorrection(Index size) {
  for (Pair& each : pairs_)
    each = {Buffer::uninitialised(size), Buffer::uninitialised(size), Buffer::uninitialised(size)};
}

void SecantCorrection::complete_pair(ConstSpan gradient, ConstSpan gauss_newton) {
  Pair& latest = pair(0);
  subtract(gradient, latest.gradient_change, latest.gradient_change);
  subtract(gauss_newton, latest.gauss_newton_change, latest.gauss_newton_change);
  latest.curvature = dot(latest.step, latest.gradient_change);
  count_ = latest.curvature > 0 ? std::min(count_ + 1, kMemory) : 0;
  newest_ = (newest_ + kMemory) % (kMemory + 1);
}

bool SecantCorrection::correct(ConstSpan gradient, ConstSpan gauss_newton, Span corrected) {
  if (std::exchange(has_origin_, false)) complete_pair(gradient, gauss_newton);
  copy(gradient, pair(0).gradient_change);
  copy(gauss_newton, pair(0).gauss_newton_change);
  if (count_ == 0) return false;

  // The two loops of L-BFGS, on −gradient.
  Scratch scratch;
  const Span rest = scratch.vector(gradient.size());
  std::array<double, kMemory + 1> weights{};
  scale(-1, gradient, rest);
  copy(gauss_newton, corrected);
  for (Index age = 1; age <= count_; ++age) {
    weights[age] = dot(pair(age).step, rest) / pair(age).curvature;
    add_scaled(-weights[age], pair(age).gradient_change, rest);
    add_scaled(weights[age], pair(age).gauss_newton_change, corrected);
  }
  for (Index age = count_; age >= 1; --age) {
    add_scaled(weights[age] - dot(pair(age).gradient_change, corrected) / pair(age).curvature, pair(age).step,
               corrected);
  }
  return dot(gradient, corrected) < 0;
}

void SecantCorrection::leave_by(ConstSpan step) {
  copy(step, pair(0).step);
  has_origin_ = true;
}

}  // namespace rmopt
