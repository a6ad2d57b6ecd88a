#include "solvers/loop/start.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/vector.hpp"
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
