#include "solvers/methods/mirror/mirror_step.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Enough to halve the largest double to nothing of note.
constexpr int kMaxShortenings = 1100;

// Of the length scale: short enough to see only the constraints that are all but active, and long enough to keep 13
// digits of the move.
constexpr double kProbe = 1.0 / 1024;

}  // namespace

Options MirrorStep::options() {
  return {Option::real("radius", kInfinity, {0, kInfinity, false, true},
                       "A step is shortened until its length in the manifold's metric is at most this.")};
}

MirrorStep::MirrorStep(Objective& objective, const Settings& settings)
    : MirrorStep(objective, settings, mirror_map_of(objective.problem())->curve(objective)) {
  if (mirror_map_of(objective.problem())->keeps_to_constraints()) projects_ = false;
}

MirrorStep::MirrorStep(Objective& objective, const Settings& settings, std::unique_ptr<MirrorCurve> curve)
    : objective_(objective),
      manifold_(objective.manifold()),
      radius_(settings.real("radius")),
      curve_(std::move(curve)),
      projects_(!objective.problem().constraints.empty()),
      velocity_(curve_->has_velocity() ? manifold_.size() : 0),
      chord_(is_bent() ? manifold_.size() : 0) {}

void MirrorStep::aim(const Origin& x, Index iteration) {
  x_ = x;
  curve_->aim(x, iteration, velocity_);
  if (curve_->has_velocity()) follow_velocity();
}

bool MirrorStep::aim_without_noise() {
  if (!curve_->aim_without_noise(x_, velocity_)) return false;
  follow_velocity();
  return true;
}

void MirrorStep::follow_velocity() {
  path_.direction = velocity_;
  path_.length = manifold_.norm(x_.point, velocity_);
  path_.slope = curve_->slope(x_, velocity_);
}

// Along a projected curve the slope is at most −‖chord‖², and that bound keeps the digits which a product with the
// blocked part of the gradient would lose.
void MirrorStep::follow_chord(double t, Point y) {
  displacement(x_.point, y, chord_);
  scale(1 / t, chord_, chord_);
  path_.direction = chord_;
  path_.length = manifold_.norm(x_.point, chord_);
  path_.slope = curve_->has_velocity() ? -path_.length * path_.length : curve_->slope(x_, chord_);
}

// The difference of the arrays is the straight line of a potential. It will not do where the arrays of one point can
// differ, nor for the geodesics that a projection follows.
void MirrorStep::displacement(Point x, Point y, Span v) const {
  const bool needs_geodesic = projects_ || !manifold_.has(kUniquePoints);
  if (needs_geodesic && manifold_.has(kLog)) return manifold_.log(x, y, v);
  subtract(y.values, x.values, v);
  manifold_.project(x, v, v);
}

bool MirrorStep::project(MutablePoint y) const {
  const auto& constraints = objective_.problem().constraints;
  return std::all_of(constraints.begin(), constraints.end(),
                     [&](const ConstraintEntry& entry) { return entry.set->project(entry.block.of(y)); });
}

bool MirrorStep::reach(double t, MutablePoint y) {
  if (!curve_->reach(x_, t, y) || (projects_ && !project(y))) return false;
  if (is_bent()) follow_chord(t, y);
  return true;
}

bool MirrorStep::take(double& t, MutablePoint y) {
  if (!is_bent()) t = std::min(t, radius_ / path_.length);
  for (int count = 0; count < kMaxShortenings && reach(t, y); ++count) {
    if (!is_bent() || t * path_.length <= radius_) return true;
    t = std::min(0.95 * radius_ / path_.length, count < 3 ? t : t / 2);
  }
  return false;
}

bool MirrorStep::search(LineSearch& search, const Iterate& x, double t, Iterate& next) {
  // A bent curve is judged by its chords, so its first point comes before the search, and each later one changes the
  // path under it.
  double written = kNaN;
  if (is_bent()) {
    for (int count = 0; !(take(t, next.rewrite()) && (path_.slope < 0 || path_.length == 0)); ++count, t /= 2) {
      if (count == kMaxShortenings) return false;
    }
    written = t;
  } else {
    t = std::min(t, radius_ / path_.length);
  }
  const auto point_at = [&](double step, MutablePoint y) {
    return step == std::exchange(written, kNaN) || (reach(step, y) && path_.slope < 0);
  };
  const FunctionRef<bool(double, MutablePoint)> curve = point_at;
  path_.curve = &curve;
  const bool found = search.search(x, path_, t, next);
  path_.curve = nullptr;
  return found;
}

// Most of the change of the gradient may lie where a bent curve cannot go, which would make the short estimate
// useless, so both estimates become the long one. With no velocity, the slope gives the map's own measure of the step.
Secant MirrorStep::secant(const Iterate& x, const Iterate& next) const {
  const Secant plain = curve_->secant(x, path_.direction, next);
  if (!is_bent()) return plain;
  const double ss = -next.step_size * next.step_size * path_.slope;
  return {ss, plain.sy, plain.sy * (plain.sy / ss)};
}

double MirrorStep::step_for(double gradient_step) const {
  if (!curve_->has_velocity() || !(path_.slope < 0)) return gradient_step;
  return gradient_step * (-path_.slope / path_.length / path_.length);
}

double MirrorStep::measured_step_for(double gradient_step) {
  if (curve_->has_velocity()) return step_for(gradient_step);
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold_);
  const double wanted = kProbe * objective_.length_scale(x_.point);
  double t = kProbe * gradient_step;
  // The map's unit can be far from the manifold's, so the first try may not move at all, or may leave its domain.
  for (int count = 0; count < 100 && x_.gradient_norm > 0 && std::isfinite(t); ++count) {
    const double moved = reach(t, y) ? t * path_.length : kInfinity;
    if (moved > wanted) {
      t /= 16;
    } else if (moved < 1e-6 * wanted) {
      t *= 1024;
    } else if (path_.slope < 0) {
      return gradient_step * (-path_.slope / path_.length / path_.length);
    } else {
      break;
    }
  }
  return gradient_step;
}

double MirrorStep::stationarity(const Iterate& x) const {
  if (objective_.problem().constraints.empty() || x.gradient_norm == 0) return x.gradient_norm;
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold_);
  const Span move = scratch.vector(manifold_.size());
  const double t = kProbe * objective_.length_scale(x) / x.gradient_norm;
  const bool moved =
      manifold_.has(kExp) ? manifold_.exp(x, x.gradient, -t, y) : manifold_.retract(x, x.gradient, -t, y);
  if (!moved || !project(y)) return x.gradient_norm;
  displacement(x, y, move);
  return manifold_.norm(x, move) / t;
}

// The Fisher metric weighs the pull on an entry by its square root. This holds each pull to what the threshold means at
// the centre.
bool MirrorStep::confirm(const Iterate& x, double threshold) const {
  for (Index index = 0; index < manifold_.block_count(); ++index) {
    const Block block = manifold_.block(index);
    if (!block.manifold->has(kSimplex) || objective_.problem().constraint_of(index) != nullptr) continue;
    const ConstSpan values = block.of_const(x.values());
    const ConstSpan gradient = block.of_const(x.gradient);
    const double limit = threshold * std::sqrt(static_cast<double>(values.size()));
    for (Index i = 0; i < values.size(); ++i) {
      if (-gradient[i] > limit * values[i]) return false;
    }
  }
  return true;
}

}  // namespace rmopt
