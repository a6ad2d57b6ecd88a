#include "solvers/methods/block_mm/prox_step.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// The error in v that is tolerated, relative to v.
constexpr double kAccuracy = 1e-3;

// The part of the point's size that the step of the stationarity covers. Rounding in v is magnified by its inverse.
constexpr double kShort = 1e-2;

}  // namespace

ProxStep::ProxStep(const Manifold& manifold, const TermPtr& term, const Constraint* set)
    : manifold_(manifold), term_(term.get()), set_(set) {
  if (!term || manifold.has(kFlat)) return;
  tangent_prox_.emplace(manifold, std::vector<TermEntry>{{kWholePoint, {&manifold}, term, nullptr}});
  guess_ = Buffer(manifold.size());
}

void ProxStep::reset() { fill(guess_, 0); }

bool ProxStep::take(Point x, ConstSpan gradient, double step, Span v, MutablePoint y) {
  return solve(x, gradient, step, v, y) < kInfinity;
}

double ProxStep::solve(Point x, ConstSpan gradient, double step, Span v, MutablePoint y) {
  // Starting every solve from the same guess makes it depend on its arguments alone, so that it bears repeating.
  if (tangent_prox_) tangent_prox_->reset(guess_);
  if (term_ != nullptr && set_ != nullptr) return split(x, gradient, step, v, y);
  if (term_ != nullptr) {
    const double error = apply_term(x, gradient, step, kAccuracy, v, y.values);
    return !tangent_prox_ || (error < kInfinity && manifold_.retract(x, v, 1, y)) ? error : kInfinity;
  }
  scale(-step, gradient, v);
  return (set_ != nullptr ? apply_set(x, v, y) : manifold_.retract(x, v, 1, y)) ? 0 : kInfinity;
}

double ProxStep::apply_term(Point x, ConstSpan gradient, double step, double accuracy, Span v, Span prox_point) {
  if (tangent_prox_) {
    const double residual = tangent_prox_->solve(x, gradient, step, accuracy);
    copy(tangent_prox_->direction(), v);
    return std::isfinite(residual) ? std::max(residual * step - tangent_prox_->length(), 0.0) : kInfinity;
  }
  combine(1, x.values, -step, gradient, v);
  if (!all_finite(v)) return kInfinity;
  term_->prox(v, step, prox_point);
  subtract(prox_point, x.values, v);
  return all_finite(v) ? 0 : kInfinity;
}

// Follows v, projects, and shortens v to match. Only a geodesic that leaves the set at a right angle comes back to x.
bool ProxStep::apply_set(Point x, Span v, MutablePoint y) const {
  if (!(manifold_.has(kExp) ? manifold_.exp(x, v, 1, y) : manifold_.retract(x, v, 1, y))) return false;
  if (set_->violation(y) <= 0) return true;
  if (!set_->project(y)) return false;
  if (manifold_.has(kLog)) {
    manifold_.log(x, y, v);
  } else {
    subtract(y.values, x.values, v);
    manifold_.project(x, v, v);
  }
  return true;
}

// The term's prox and the set's projection take turns, and the set's force on the block is adjusted until they agree.
// That is Dykstra's method; it is gradient ascent on the dual, and so takes momentum.
double ProxStep::split(Point x, ConstSpan gradient, double step, Span v, MutablePoint y) {
  constexpr int kMaxRounds = 1000;
  const Index size = manifold_.size();
  Scratch scratch;
  const Span force = scratch.vector(size);
  const Span ahead = scratch.vector(size);
  const Span free = scratch.vector(size);
  const Span work = scratch.vector(size);
  fill(force, 0);
  fill(ahead, 0);
  const double own_pull = step * (manifold_.norm(x, gradient) + term_force(x, manifold_.length_scale(x)));
  double gap = 0;
  double run = 0;
  for (int round = 0; round < kMaxRounds; ++round) {
    combine(1, gradient, 1, ahead, work);
    const double error = apply_term(x, work, step, 1e-3 * kAccuracy, free, y.values);
    combine(1, free, step, ahead, v);
    if (error == kInfinity || !apply_set(x, v, y)) return kInfinity;
    subtract(free, v, free);
    gap = manifold_.norm(x, free);
    const double length = manifold_.norm(x, v);
    const double pull = own_pull + step * manifold_.norm(x, ahead);
    // The gap changes h by up to gap · pull / step, which must not undo the gain of length² / step.
    const double allowed = kAccuracy * length * (pull > length ? length / pull : 1);
    if (gap <= std::max({allowed, 2 * error, 8 * kEpsilon * (manifold_.length_scale(x) + pull)})) return gap + error;
    add_scaled(1 / step, free, ahead);
    subtract(ahead, force, work);
    copy(ahead, force);
    run = manifold_.inner(x, free, work) < 0 ? 0 : run + 1;
    add_scaled(std::max(run - 1, 0.0) / (run + 2), work, ahead);
  }
  return gap;
}

double ProxStep::term_force(Point x, double length) const {
  if (term_ == nullptr || !(length > 0)) return 0;
  return std::min(term_->lipschitz(), std::abs(term_->value(x.values)) / length);
}

double ProxStep::longest_step(Point x, double gradient_norm, double length) const {
  const double force = gradient_norm + term_force(x, length);
  const double reach = (manifold_.has(kFlat) ? 1e6 : 1) * length;
  const double curvature = term_ != nullptr ? term_->weak_convexity() : 0;
  return std::min(force > 0 ? std::min(reach / force, 1e300) : 1, curvature > 0 ? 0.5 / curvature : kInfinity);
}

double ProxStep::stationarity(Point x, ConstSpan gradient, double length, Span mapping, Span prox_point) {
  const double gradient_norm = manifold_.norm(x, gradient);
  copy(gradient.part(0, mapping.size()), mapping);
  if (is_smooth()) return gradient_norm;
  copy(x.values.part(0, prox_point.size()), prox_point);
  if (manifold_.dimension() == 0) return 0;
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const MutablePoint y = scratch_point(scratch, manifold_);
  const double force = gradient_norm + term_force(x, length);
  double step = std::min(kShort * length / force, longest_step(x, gradient_norm, length));
  for (int attempt = 0; attempt < 8; ++attempt, step *= 0.1) {
    const double error = solve(x, gradient, step, v, y);
    if (error == kInfinity) continue;
    if (tangent_prox_) {
      copy(tangent_prox_->multiplier(), guess_);
      copy(tangent_prox_->prox_point().part(0, prox_point.size()), prox_point);
    }
    scale(-1 / step, v.part(0, mapping.size()), mapping);
    return (manifold_.norm(x, v) + error) / step;
  }
  return force;
}

Index ProxStep::scratch_size() const {
  return (term_ != nullptr ? term_->scratch_size() : 0) + (tangent_prox_ ? tangent_prox_->scratch_size() : 0);
}

}  // namespace rmopt
