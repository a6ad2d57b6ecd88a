#include "solvers/steps/newton/newton_move.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Of the predicted decrease. A step that gains less has left the region where the model holds.
constexpr double kFairShare = 0.1;
constexpr double kContraction = 0.25;
constexpr int kMaxTrials = 12;
// Of the step: far above its rounding, and too little to matter where a face is not quite reached.
constexpr double kPressure = 1e-4;
// Negative curvature is followed for these parts of the size of the point.
constexpr double kEscapeSteps[] = {0.25, 2e-2, 1e-3, 1e-5};
constexpr int kBisections = 8;
// In sizes of the point. A plateau that is wider than this is taken to go on for ever.
constexpr double kWidestPlateau = 1.5;

}  // namespace

NewtonMove::NewtonMove(Objective& objective, Differences& differences, const NewtonSystem& system, Iterate& next)
    : objective_(objective),
      differences_(differences),
      system_(system),
      x_(system.point()),
      next_(next),
      rounding_(objective.likely_cost_noise(x_)) {}

bool NewtonMove::is_rounding(double change, bool may_measure) {
  if (change > rounding_ && may_measure && !is_measured_) {
    rounding_ = std::max(rounding_, differences_.cost_rounding(x_));
    is_measured_ = true;
  }
  return change <= rounding_;
}

bool NewtonMove::move_to(ConstSpan tangent, double t) {
  next_.step_size = t;
  return objective_.manifold().retract(x_, tangent, t, next_.rewrite()) &&
         keep_within_sets(objective_.problem(), next_.rewrite()) != Placement::kOutside;
}

double NewtonMove::decrease_there() { return objective_.evaluate(next_) ? x_.cost - next_.cost : -kInfinity; }

// Rounding would leave the point a hair off the faces that hold it. Pushed beyond them, it is projected back exactly.
void NewtonMove::press_against_sets(Span tangent) const {
  if (objective_.problem().constraints.empty()) return;
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span force = scratch.vector(manifold.size());
  system_.to_tangent(system_.gradient(), force);
  subtract(force, x_.gradient, force);
  const double size = manifold.norm(x_, force);
  if (size > std::sqrt(kEpsilon) * x_.gradient_norm)
    add_scaled(kPressure * manifold.norm(x_, tangent) / size, force, tangent);
}

// A step too small for the cost to judge is taken on the word of the gradient.
bool NewtonMove::follow(const NewtonStep& newton) {
  if (!(system_.units().norm(newton.step) > 0)) return false;
  Scratch scratch;
  const Span tangent = scratch.vector(objective_.manifold().size());
  system_.to_tangent(newton.step, tangent);
  press_against_sets(tangent);
  double t = std::min(1.0, objective_.longest_move(x_) / objective_.manifold().norm(x_, tangent));
  for (int trial = 0; trial < kMaxTrials; ++trial, t *= kContraction) {
    const double decrease = decrease_at(tangent, t);
    const double wanted = kFairShare * t * newton.decrease;
    if (decrease > wanted) return true;
    if (t == 1 && is_rounding(std::max(wanted, -decrease), true)) return true;
    if (is_rounding(t * newton.decrease, false)) break;
  }
  return false;
}

bool NewtonMove::go_to_end(const NewtonStep& newton) {
  Scratch scratch;
  const Span tangent = scratch.vector(objective_.manifold().size());
  system_.to_tangent(newton.step, tangent);
  return decrease_at(tangent, 1) > -kInfinity;
}

// Either direction may be led astray by an entry that has nothing to do with the plateau.
bool NewtonMove::leave_plateau(const NewtonStep& newton) {
  Scratch scratch;
  const Span direction = scratch.vector(system_.size());
  scale(1 / system_.units().largest_move(newton.step), newton.step, direction);
  if (cross_plateau(direction)) return true;
  system_.units().steepest_descent(system_.gradient(), direction);
  return cross_plateau(direction);
}

// The end lies between a point that is still level and downhill, and one that is not.
bool NewtonMove::cross_plateau(ConstSpan direction) {
  const Manifold& manifold = objective_.manifold();
  Scratch scratch;
  const Span tangent = scratch.vector(manifold.size());
  const Span carried = scratch.vector(manifold.size());
  system_.to_tangent(direction, tangent);
  if (!std::isfinite(norm(tangent))) return false;
  double level = 0;
  double beyond = 2;
  for (int trial = 0; trial < kBisections && level < kWidestPlateau; ++trial) {
    const double t = (level + beyond) / 2;
    const double decrease = decrease_at(tangent, t);
    if (!is_rounding(kFairShare * decrease, true)) return true;
    if (decrease > -kInfinity) manifold.transport(x_, next_, tangent, carried);
    (is_rounding(-decrease, false) && manifold.inner(next_, next_.gradient, carried) <= 0 ? level : beyond) = t;
  }
  return false;
}

// Being off the kinks, at either end, must not account for the decrease.
bool NewtonMove::follow(const Escape& escape, const HeldRows* rows) {
  const FreeDirections* free = system_.free_directions();
  Scratch scratch;
  const Span tangent = scratch.vector(objective_.manifold().size());
  system_.to_tangent(escape.direction, tangent);
  for (const double t : kEscapeSteps) {
    const double wanted = kFairShare * t * t * -escape.curvature / 2;
    if (is_rounding(wanted, false)) break;
    if (!move_to(tangent, t)) continue;
    // The forces there are those here, and what the curvature adds on the way.
    const double force = free != nullptr ? free->force() + t * system_.units().length() / free->step() : 0;
    if (rows != nullptr && !rows->restore(next_.rewrite(), kFairShare * wanted / force)) continue;
    const double decrease = decrease_there() - (free != nullptr ? 2 * std::abs(free->excess_cost()) : 0);
    if (decrease >= wanted && !is_rounding(kFairShare * decrease, true)) return true;
  }
  return false;
}

}  // namespace rmopt
