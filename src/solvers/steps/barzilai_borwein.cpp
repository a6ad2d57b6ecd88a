#include "solvers/steps/barzilai_borwein.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

Secant secant_of_step(const Manifold& manifold, const Iterate& x, ConstSpan direction, const Iterate& next) {
  Scratch scratch;
  const Span y = scratch.vector(manifold.size());
  ConstSpan old_gradient = x.gradient;
  // With the Euclidean metric, what a transport would remove is of second order.
  if (!manifold.has(kEuclideanMetric)) {
    const Span carried = scratch.vector(manifold.size());
    manifold.transport(x, next, direction, carried);
    manifold.transport(x, next, x.gradient, y);
    direction = carried;
    old_gradient = y;
  }
  subtract(next.gradient, old_gradient, y);
  const double t = next.step_size;
  return {t * t * manifold.inner(next, direction, direction), t * manifold.inner(next, direction, y),
          manifold.inner(next, y, y)};
}

double BarzilaiBorwein::next(const Secant& secant, double fallback) {
  const double long_step = secant.ss / secant.sy;
  const double short_step = secant.sy / secant.yy;
  if (!(short_step > 0 && std::isfinite(long_step) && std::isfinite(short_step))) return fallback;
  recent_[count_++ % recent_.size()] = short_step;
  // The threshold adapts so that neither kind is used for long (Bonettini, Zanella and Zanni).
  const bool take_short = short_step < threshold_ * long_step;
  threshold_ = std::min(threshold_ * (take_short ? 0.9 : 1.1), 1.0);
  return take_short ? *std::min_element(recent_.begin(), recent_.end()) : long_step;
}

}  // namespace rmopt
