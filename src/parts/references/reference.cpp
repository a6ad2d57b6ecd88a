#include "parts/references/reference.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {

bool Reference::gradient_change(ConstSpan x, ConstSpan v, Span out) const {
  Scratch scratch;
  const Span work = scratch.vector(x.size());
  combine(1, x, 1, v, work);
  if (!contains(work)) return false;
  gradient(work, out);
  gradient(x, work);
  subtract(out, work, out);
  return true;
}

bool Reference::step_for_change(ConstSpan x, ConstSpan change, Span v) const {
  Scratch scratch;
  const Span dual = scratch.vector(x.size());
  gradient(x, dual);
  add_scaled(1, change, dual);
  if (!inverse_gradient(dual, v)) return false;
  subtract(v, x, v);
  return true;
}

double bregman_distance(const Reference& reference, ConstSpan y, ConstSpan x) {
  Scratch scratch;
  const Span slope = scratch.vector(x.size());
  const Span step = scratch.vector(x.size());
  subtract(y, x, step);
  const double before = reference.value(x);
  const double after = reference.value(y);
  reference.gradient(x, slope);
  const double direct = after - before - dot(slope, step);
  // For nearby points the values cancel. Simpson's rule on the change of the gradient does not.
  if (!(direct < 1e-7 * std::abs(before)) || !reference.gradient_change(x, step, slope)) return direct;
  const double end = dot(slope, step);
  scale(0.5, step, step);
  if (!reference.gradient_change(x, step, slope)) return direct;
  const double integral = (8 * dot(slope, step) + end) / 6;
  const bool agree = std::abs(integral - direct) <= 1e-14 * std::abs(before);
  return std::max(agree ? integral : direct, 0.0);
}

}  // namespace rmopt
