#include "solvers/loop/start.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/factors.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

void project_onto_sets(const Problem& problem, MutablePoint x) {
  for (const ConstraintEntry& entry : problem.constraints) {
    const MutablePoint part = entry.block.of(x);
    const double violation = entry.set->violation(part);
    if (violation <= kMembershipTolerance || entry.set->project(part)) continue;
    fail(Status::kInvalidArgument, "the start is outside the ", entry.set->name(), " constraint by ", violation,
         " and cannot be projected onto it; give a start inside");
  }
}

// The usual domain of a reference is the positive entries, which a random point all but never has. Unequal ones come
// first, but projection onto a simplex may set some of those to zero.
void draw_start(const Problem& problem, Random& random, MutablePoint x) {
  const Manifold& manifold = *problem.manifold;
  problem.start ? problem.start(random, x) : manifold.random_point(random, x);
  project_onto_sets(problem, x);
  for (const double spread : {1.0, 0.0}) {
    if (!problem.reference || problem.reference->contains(x.values) || !manifold.has(kNearestPoint)) return;
    Scratch scratch;
    const Span positive = scratch.vector(manifold.size());
    for (double& entry : positive) entry = 1 + spread * random.uniform();
    if (!manifold.nearest(positive, x)) manifold.random_point(random, x);
    project_onto_sets(problem, x);
  }
}

// All ranks must take the same branch, though one with no rows may well pass NULL for its empty part.
bool is_given(const Manifold& manifold, ConstSpan array) {
  const bool is_here = array.data() != nullptr;
  if (manifold.ranks() == nullptr) return is_here;
  std::array<double, 3> votes{};
  auto& [given, absent, wrong] = votes;
  if (is_here && array.size() != manifold.size()) wrong = 1;
  if (manifold.size() > 0) (is_here ? given : absent) = 1;
  manifold.ranks()->sum(votes);
  if (is_here) require_point_size(manifold, "start", array.size());
  require(wrong == 0, "the start has the wrong size on another rank");
  require(given == 0 || absent == 0, "the start is NULL on some ranks only; give it on all, or on none");
  return given > 0;
}

// Of the square matrices with orthonormal columns, the rotations are one component alone.
bool swaps_with_a_sign(const Manifold& factor, ConstSpan x) {
  const Shape& shape = factor.shape();
  if (!factor.has(kOrthonormalColumns | kNearestPoint) || factor.ranks() != nullptr || shape.is_complex ||
      shape.rows != shape.cols)
    return false;
  Scratch scratch;
  const Span swapped = scratch.vector(x.size());
  copy(x, swapped);
  scale(-1, swapped.part(0, shape.rows), swapped.part(0, shape.rows));
  return factor.infeasibility(swapped) < std::sqrt(kEpsilon);
}

}  // namespace

void place_start(const Problem& problem, ConstSpan array, std::uint64_t seed, Iterate& x) {
  if (is_given(*problem.manifold, array)) {
    import_point(*problem.manifold, "start", array.data() != nullptr ? array : ConstSpan(), x.rewrite());
    project_onto_sets(problem, x.rewrite());
  } else {
    Random random(seed);
    draw_start(problem, random, x.rewrite());
  }
  if (problem.reference && !problem.reference->contains(x.values())) {
    fail(Status::kInvalidArgument, "the start is outside the domain of the ", problem.reference->name(),
         " reference: ", problem.reference->why_outside(x.values()));
  }
  x.step_size = 0;
}

void evaluate_start(Objective& objective, Iterate& x) {
  if (!objective.problem().has_exact_objective()) return;
  if (!objective.evaluate_trial(x)) {
    fail(Status::kNumericalFailure,
         "the objective has no value at the start (it is undefined, NaN, infinite or never written); give a start "
         "inside its domain");
  }
  if (objective.evaluate(x)) return;
  const ConstSpan gradient = x.euclidean_gradient;
  const double* bad = std::find_if(gradient.begin(), gradient.end(), [](double g) { return !std::isfinite(g); });
  if (bad == gradient.end()) {
    fail(Status::kNumericalFailure, "the gradient at the start overflows, or is not finite on another rank");
  }
  fail(Status::kNumericalFailure, "gradient[", bad - gradient.begin(), "] is ", *bad,
       " at the start; give a start where the objective is smooth");
}

// A start far too large or too small has a gradient that is mostly that of its own size. So scaling goes on while it
// lowers the cost and halves the gradient.
void fit_scale_of_start(Objective& objective, Iterate& x, Iterate& spare) {
  constexpr int kMaxScalings = 40;
  const Problem& problem = objective.problem();
  const Manifold& manifold = objective.manifold();
  if (!manifold.has(kCone) || manifold.has(kFlat) || problem.start || !problem.constraints.empty() ||
      x.known != Iterate::Known::kGradient) {
    return;
  }
  for (const double factor : {0.25, 4.0}) {
    int count = 0;
    for (; count < kMaxScalings; ++count) {
      scale(factor, x.values(), spare.rewrite().values);
      if (!manifold.prepare(spare.rewrite()) || !objective.evaluate(spare) ||
          !(spare.cost < x.cost && spare.gradient_norm <= x.gradient_norm / 2)) {
        break;
      }
      spare.step_size = 0;
      std::swap(x, spare);
    }
    if (count > 0) return;
  }
}

// The part of the gradient that stays among the arrays of the manifold, and yet is no tangent, changes the basis. A
// gradient may have such a part and still be right, so the cost has the last word.
void require_invariance(Objective& objective, const Iterate& x, Iterate& spare) {
  constexpr double kSmallMove = 1e-6;
  constexpr double kVisible = 1e-3;
  const Problem& problem = objective.problem();
  const Manifold& manifold = objective.manifold();
  if (manifold.has(kUniquePoints) || !manifold.has(kBuiltIn | kNearestPoint) || manifold.ranks() != nullptr ||
      problem.is_model || problem.riemannian_derivatives || x.known != Iterate::Known::kGradient) {
    return;
  }
  const double size = norm(x.values());
  const double force = norm(x.euclidean_gradient);
  Scratch scratch;
  const Span array = scratch.vector(manifold.size());
  const Span vertical = scratch.vector(manifold.size());
  combine(1, x.values(), kSmallMove * size / force, x.euclidean_gradient, array);
  if (!std::isnormal(force) || !manifold.nearest(array, spare.rewrite())) return;
  subtract(spare.values(), x.values(), vertical);
  manifold.project(x, vertical, array);
  subtract(vertical, array, vertical);
  const double length = norm(vertical);
  const double share = dot(x.euclidean_gradient, vertical) / (force * length);
  if (!(length > kVisible * kSmallMove * size && length < 10 * kSmallMove * size && std::abs(share) > kVisible)) return;

  const double step = std::cbrt(objective.cost_precision()) * size;
  combine(1, x.values(), step / length, vertical, array);
  if (!manifold.nearest(array, spare.rewrite()) || !objective.evaluate_cost(spare)) return;
  const double change = spare.smooth_cost - x.smooth_cost;
  if (std::abs(change) > objective.cost_noise(x) && std::abs(change / (share * force * step) - 1) < 0.5) {
    fail(Status::kInvalidArgument, "the cost depends on the basis, which ", manifold.name(),
         " leaves open: its slope along a change of basis is ", share * force / objective.scale(),
         "; make the cost invariant, or use a manifold of matrices, such as Stiefel");
  }
}

bool has_two_components(const Manifold& manifold, ConstSpan x) {
  bool found = false;
  for_each_factor({&manifold},
                  [&](const Block& block) { found = found || swaps_with_a_sign(*block.manifold, block.of_const(x)); });
  return found;
}

void swap_components(const Manifold& manifold, std::uint64_t pattern, MutablePoint x) {
  for_each_factor({&manifold}, [&](const Block& block) {
    if (!swaps_with_a_sign(*block.manifold, block.of(x.values))) return;
    const Span column = block.of(x.values).part(0, block.manifold->shape().rows);
    if ((pattern & 1U) != 0) scale(-1, column, column);
    pattern = std::rotr(pattern, 1);
  });
}

double safe_scale(const Manifold& manifold, const Iterate& x) {
  if (x.known != Iterate::Known::kGradient) return 1;
  const double slope = manifold.has(kEuclideanMetric) ? norm(x.euclidean_gradient) : x.gradient_norm;
  const double size = std::max(slope, std::abs(x.cost - x.smooth_cost));
  if (!std::isnormal(size) || std::abs(std::ilogb(size)) < 64) return 1;
  // An offset must not be scaled out of range.
  const int headroom = std::isnormal(x.cost) ? 900 - std::ilogb(x.cost) : 1000;
  return std::ldexp(1.0, std::clamp(std::min(-std::ilogb(size), headroom), -1000, 1000));
}

}  // namespace rmopt
