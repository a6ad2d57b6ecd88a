#include "solvers/steps/newton/newton_system.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/maps/map.hpp"

namespace rmopt {
namespace {

// A difference starts at this many times √precision, which balances truncation against rounding.
constexpr double kUsualDifference = 4;
// No difference moves the point by more than this part of its size.
constexpr double kLongestDifference = 1e-2;
// A difference is taken again, this much longer, unless its curvature is this far above its rounding.
constexpr double kClearOfRounding = 1e3;
// A difference is taken again, this much shorter, if the cost strays from a parabola by more than kStraying.
constexpr double kShortening = 1e-2;
constexpr double kStraying = 0.05;
// In units of the precision.
constexpr double kShortestDifference = 10;
// The rounding of a sum, in units of the precision and the size of its parts.
constexpr double kRoundingsInASum = 4;

// The rounding of the array can be a long way in the metric, as it is far out in hyperbolic space.
double precision_of_point(const Manifold& manifold, Point x, double length) {
  if (manifold.has(kEuclideanMetric)) return kEpsilon;
  Scratch scratch;
  const Span rounding = scratch.vector(manifold.size());
  Random random(0, kProbeStream);
  for (Index i = 0; i < rounding.size(); ++i) rounding[i] = (2 * random.uniform() - 1) * x.values[i];
  if (manifold.has(kCoordinates)) {
    const Span coordinates = scratch.vector(manifold.coordinate_size());
    manifold.to_coordinates(x, rounding, coordinates);
    return kEpsilon * norm(coordinates) / length;
  }
  manifold.project(x, rounding, rounding);
  return kEpsilon * manifold.norm(x, rounding) / length;
}

// The force of a term is no more precise than its Jacobian, and central differences give about ε^(2/3).
double precision_of_forces(const Objective& objective) {
  constexpr double kOfDifferences = 4e-11;
  const bool takes_differences = std::ranges::any_of(objective.terms(), [](const TermEntry& entry) {
    return entry.smooth_map && entry.smooth_map->takes_differences();
  });
  return std::max(objective.precision(), takes_differences ? kOfDifferences : 0);
}

}  // namespace

NewtonSystem::NewtonSystem(Objective& objective, const Iterate& x, const Reach& reach, const Edges& edges,
                           FreeDirections* free, Iterate& probe, Scratch& scratch)
    : objective_(objective),
      manifold_(objective.manifold()),
      x_(x),
      units_(manifold_, x, reach, scratch),
      edges_(edges),
      probe_(probe),
      gradient_(scratch.vector(manifold_.coordinate_size())),
      forces_(scratch.vector(manifold_.coordinate_size())),
      measured_(scratch.vector(manifold_.coordinate_size())),
      rounding_(scratch.vector(manifold_.coordinate_size())),
      precision_(std::fmax(precision_of_forces(objective), precision_of_point(manifold_, x, units_.length()))),
      misfit_noise_(objective.cost_noise(x)) {
  // A projection on a curved factor spreads the rounding of the whole Euclidean gradient over all the entries.
  for_each_factor({&manifold_}, [&](const Block& block) {
    const Span forces = block.of_coordinates(forces_);
    const ConstSpan whole = block.of_const(x.euclidean_gradient);
    if (!block.manifold->has(kEuclideanMetric)) return fill(forces, 0);
    if (!has_independent_entries(*block.manifold)) {
      return fill(forces,
                  norm(whole) / std::sqrt(static_cast<double>(std::max<Index>(block.manifold->dimension(), 1))));
    }
    std::ranges::transform(whole, forces.begin(), [](double entry) { return std::abs(entry); });
  });
  fill(measured_, 0);
  update_rounding();
  Scratch temporaries;
  const Span gradient = temporaries.vector(manifold_.size());
  copy(x.gradient, gradient);
  if (free != nullptr) {
    exists_ = free->identify(x, 1 / curvature_along_a_random_direction(), units_.length(), reach, gradient) &&
              !edges.hide_a_pull(x, gradient);
    free_ = free;
  }
  manifold_.to_coordinates(x, gradient, gradient_);
  project(gradient_);
}

double NewtonSystem::curvature_along_a_random_direction() {
  if (!objective_.problem().has_smooth_part()) return 0;
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const Span product = scratch.vector(manifold_.size());
  Random random(0, kProbeStream);
  manifold_.random_tangent(random, x_, v);
  const double t = kUsualDifference * std::sqrt(precision_) * units_.length();
  return std::isnan(difference(v, t, product).curvature) ? 0 : manifold_.norm(x_, product);
}

void NewtonSystem::project(Span coordinates) const {
  if (manifold_.has(kOpen | kEuclideanMetric)) return;
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  to_tangent(coordinates, v);
  manifold_.to_coordinates(x_, v, coordinates);
}

void NewtonSystem::to_tangent(ConstSpan coordinates, Span v) const {
  manifold_.from_coordinates(x_, coordinates, v);
  if (!edges_.exist() || free_ != nullptr) return;
  edges_.clear_held(x_, v);
  manifold_.project(x_, v, v);
}

void NewtonSystem::measure_rounding() {
  if (!objective_.problem().has_smooth_part()) return;
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const Span change = scratch.vector(manifold_.size());
  Random random(0, kProbeStream);
  for (Index i = 0; i < v.size(); ++i) v[i] = (random.bits() & 1U) != 0 ? x_.values()[i] : -x_.values()[i];
  manifold_.project(x_, v, v);
  if (std::isnan(one_sided(v, 2 * objective_.precision(), change).curvature)) return;
  manifold_.to_coordinates(x_, change, measured_);
  update_rounding();
}

// A sample that crossed a kink would make any gradient look like rounding.
void NewtonSystem::update_rounding() {
  for (Index i = 0; i < size(); ++i) {
    rounding_[i] = std::fmax(forces_[i], std::fmin(std::abs(measured_[i]), kClearOfRounding * forces_[i]));
  }
}

double NewtonSystem::slope_noise(ConstSpan d) const {
  return kRoundingsInASum * precision_ * weighted_norm(d, rounding_);
}

// A direction made from the residual follows its rounding entry by entry, so here the errors add up in full.
double NewtonSystem::over_rounding(ConstSpan residual, ConstSpan preconditioned) const {
  Scratch scratch;
  const Span errors = scratch.vector(size());
  for (Index i = 0; i < size(); ++i) errors[i] = preconditioned[i] * rounding_[i];
  return inner(residual, preconditioned) / (precision_ * absolute_sum(errors));
}

double NewtonSystem::product_noise(ConstSpan d) const {
  return units_.largest_move(d) / (kUsualDifference * std::sqrt(precision_));
}

double NewtonSystem::doubtful_curvature(ConstSpan d) const {
  return kClearOfRounding * slope_noise(d) * product_noise(d);
}

double NewtonSystem::least_curvature(ConstSpan d) const {
  const double longer = std::min(kClearOfRounding * kUsualDifference * std::sqrt(precision_), kLongestDifference);
  return slope_noise(d) * units_.norm(d) / (longer * units_.length());
}

// With terms or sets this is J H J + (I − J) / t, for the Hessian H of f and the terms' force.
double NewtonSystem::apply(ConstSpan d, Span product) {
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const Span smooth = scratch.vector(manifold_.size());
  const Span held = scratch.vector(free_ != nullptr ? manifold_.size() : 0);
  to_tangent(d, v);
  if (free_ != nullptr) {
    free_->held_part(x_, v, held);
    subtract(v, held, v);
    manifold_.to_coordinates(x_, v, product);
  }
  if (std::isnan(apply_smooth(v, free_ != nullptr ? product : d, smooth))) return kNaN;
  if (free_ != nullptr) {
    free_->held_part(x_, smooth, v);
    subtract(smooth, v, smooth);
    add_scaled(1 / free_->step(), held, smooth);
  } else if (edges_.exist()) {
    edges_.clear_held(x_, smooth);
    manifold_.project(x_, smooth, smooth);
  }
  manifold_.to_coordinates(x_, smooth, product);
  return inner(d, product);
}

double NewtonSystem::apply_given(ConstSpan d, Span product) {
  if (!objective_.has_hessian() || edges_.exist()) return apply(d, product);
  Scratch scratch;
  const Span v = scratch.vector(manifold_.size());
  const Span result = scratch.vector(manifold_.size());
  to_tangent(d, v);
  if (!objective_.hessian(x_, v, result)) return kNaN;
  manifold_.to_coordinates(x_, result, product);
  return inner(d, product);
}

// The parts of an entry of the gradient are at least as large as the change that a large move would make in it.
double NewtonSystem::apply_smooth(ConstSpan v, ConstSpan d, Span product) {
  const double move = std::max(units_.largest_move(d), edges_.largest_move(x_, v));
  const Problem& problem = objective_.problem();
  const bool is_constant = !problem.has_smooth_part() && !problem.has_mapped_terms() && manifold_.has(kFlat);
  if (move == 0 || is_constant) return fill(product, 0), 0;
  const double curvature = best_difference(v, d, move, product);
  if (!std::isfinite(curvature)) return kNaN;
  Scratch scratch;
  const Span coordinates = scratch.vector(size());
  manifold_.to_coordinates(x_, product, coordinates);
  for (Index i = 0; i < size(); ++i) forces_[i] = std::max(forces_[i], std::abs(coordinates[i]) / move);
  update_rounding();
  return curvature;
}

// A difference that is in doubt is taken again at another length. Rounding and truncation both tend to add curvature,
// so the one that shows less is kept, which also errs towards a longer Newton step.
double NewtonSystem::best_difference(ConstSpan v, ConstSpan d, double move, Span product) {
  Scratch scratch;
  const Span other = scratch.vector(product.size());
  Difference best;
  double t = kUsualDifference * std::sqrt(precision_) / move;
  // The other steps are for the edge of f's domain.
  for (const double factor : {1.0, -1.0, 1e-4, -1.0}) {
    if (std::isnan(best.curvature)) best = difference(v, t *= factor, product);
  }
  const double noise = slope_noise(d);
  const auto adopt = [&](const Difference& second, double factor) {
    best = second;
    t *= factor;
    copy(other, product);
  };
  // The shorter one goes the other way, in case x is on a ridge.
  bool is_shortened = false;
  while (best.misfit > misfit_noise_ + kStraying * t * t * std::abs(best.curvature) &&
         std::abs(kShortening * t * best.curvature) > noise / kStraying &&
         std::abs(kShortening * t) * move > kShortestDifference * precision_) {
    const Difference shorter = difference(v, -kShortening * t, other);
    const bool agrees = std::abs(shorter.curvature - best.curvature) < kShortening * std::abs(best.curvature);
    if (agrees || !(std::abs(shorter.curvature) < 2 * std::abs(best.curvature))) {
      misfit_noise_ = kRoundingsInASum * best.misfit;
      break;
    }
    adopt(shorter, -kShortening);
    is_shortened = true;
  }
  const double longest = kLongestDifference / std::max(units_.norm(d) / units_.length(), edges_.largest_move(x_, v));
  while (!is_shortened && std::abs(t * best.curvature) <= kClearOfRounding * noise && 10 * std::abs(t) < longest) {
    const double factor = std::min(kClearOfRounding, longest / std::abs(t));
    const Difference longer = difference(v, factor * t, other);
    if (!(std::abs(longer.curvature) <= 2 * std::abs(best.curvature)) &&
        (best.curvature != 0 || std::isnan(longer.curvature))) {
      break;
    }
    adopt(longer, factor);
  }
  return best.curvature;
}

// What a set cuts off a move in one direction, it allows in the other, and the Hessian is linear.
NewtonSystem::Difference NewtonSystem::difference(ConstSpan v, double t, Span product) {
  Scratch scratch;
  const Span allowed = scratch.vector(v.size());
  copy(v, allowed);
  Difference result = one_sided(allowed, t, product);
  if (!objective_.problem().constraints.empty() && !std::isnan(result.curvature)) {
    subtract(v, allowed, allowed);
    if (manifold_.norm(x_, allowed) > kShortening * manifold_.norm(x_, v)) {
      const Span rest = scratch.vector(v.size());
      if (std::isnan(one_sided(allowed, -t, rest).curvature)) return {};
      add_scaled(1, rest, product);
    }
  }
  if (!std::isnan(result.curvature)) result.curvature = manifold_.inner(x_, v, product);
  return result;
}

// Cuts v to the move that the sets allow. The curvature is 0 or NaN, and says only whether there is a product.
NewtonSystem::Difference NewtonSystem::one_sided(Span v, double t, Span product) {
  if (!manifold_.retract(x_, v, t, probe_.rewrite())) return {};
  const Placement placement = keep_within_sets(objective_.problem(), probe_.rewrite());
  if (placement == Placement::kOutside) return {};
  Scratch scratch;
  const Span move = scratch.vector(v.size());
  subtract(probe_.values(), x_.values(), move);
  if (placement == Placement::kProjected) {
    scale(1 / t, move, v);
    manifold_.project(x_, v, v);
    if (norm(move) == 0) return fill(product, 0), Difference{0};
  }
  if (!objective_.evaluate(probe_)) return {};

  Difference result{0};
  if (!objective_.problem().riemannian_derivatives || manifold_.has(kEuclideanMetric)) {
    const double predicted = (dot(x_.euclidean_gradient, move) + dot(probe_.euclidean_gradient, move)) / 2;
    result.misfit = std::abs(probe_.smooth_cost - x_.smooth_cost - predicted);
  }
  const Span there = probe_.gradient;
  const Span here = move;
  copy(x_.gradient, here);
  const bool force_turns = !manifold_.has(kFlat) || objective_.problem().has_mapped_terms();
  if (free_ != nullptr && !free_->term_force().empty() && force_turns) {
    if (!free_->term_force_at(probe_.values(), product)) return {};
    manifold_.gradient(probe_, product, product);
    add_scaled(1, product, there);
    manifold_.gradient(x_, free_->term_force(), product);
    add_scaled(1, product, here);
  }
  if (manifold_.has(kEuclideanMetric)) {
    subtract(there, here, product);
    manifold_.project(x_, product, product);
  } else {
    manifold_.transport(probe_, x_, there, product);
    subtract(product, here, product);
  }
  scale(1 / t, product, product);
  probe_.rewrite();
  return result;
}

}  // namespace rmopt
