#include "solvers/methods/bregman/subproblem.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "parts/references/standard_references.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

// Whether each block is a real sphere, on which the reference acts by itself.
bool has_scalar_equations(const Manifold& manifold, const Reference& reference) {
  for (Index k = 0; k < manifold.block_count(); ++k) {
    const Manifold& factor = *manifold.block(k).manifold;
    if (!factor.has(kOrthonormalColumns) || factor.shape().cols > 1 || factor.shape().is_complex) return false;
  }
  return manifold.block_count() == 1 ? reference.is_separable() : reference.is_positive_and_separable();
}

}  // namespace

Options BregmanSubproblem::options() {
  return {
      Option::real("inner_tolerance", 1e-2, kFraction,
                   "Where the subproblem has no formula, the factor by which its residual must fall."),
      Option::integer("max_inner_iterations", 200, 1, kUnlimited, "The most iterations on such a subproblem."),
  };
}

BregmanSubproblem::Limits BregmanSubproblem::limits(const Settings& settings) {
  return {settings.real("inner_tolerance"), settings.integer("max_inner_iterations")};
}

std::string BregmanSubproblem::objection(const Problem& problem) {
  const Reference* reference = problem.reference.get();
  if (reference == nullptr) return "";
  if (problem.manifold->ranks() != nullptr && !reference->is_distributable()) {
    return text("cannot distribute the rows of this ", reference->name(), " reference");
  }
  if (!problem.manifold->has(kUniquePoints) && !reference->is_radial()) {
    return text("cannot use the ", reference->name(), " reference, which depends on the basis that ",
                problem.manifold->name(), " leaves open");
  }
  return "";
}

BregmanSubproblem::BregmanSubproblem(const Objective& objective, StepSpace space, Limits limits)
    : objective_(objective),
      manifold_(objective.manifold()),
      reference_(objective.problem().reference ? objective.problem().reference : quadratic_reference()),
      is_constrained_(space == StepSpace::kTangent && !manifold_.has(kOpen)),
      has_scalar_equations_(is_constrained_ && has_scalar_equations(manifold_, *reference_)),
      limits_(limits),
      prox_(objective) {}

bool BregmanSubproblem::solve(Point x, ConstSpan g, double t, ConstSpan guess, Span v) {
  iterations_ = 0;
  if (!objective_.terms().empty()) {
    prox_.reset(guess);
    if (!reference_->is_quadratic()) return solve_by_first_order(x, g, t, v);
    const double residual = prox_.solve(x, g, t, limits_.tolerance);
    iterations_ = prox_.iterations();
    copy(prox_.direction(), v);
    return residual < kInfinity;
  }
  if (reference_->is_radial()) return solve_radial(x, g, t, v);
  if (!is_constrained_ && reference_->has_inverse_gradient()) {
    Scratch scratch;
    const Span change = scratch.vector(v.size());
    scale(-t, g, change);
    return reference_->step_for_change(x.values, change, v);
  }
  return has_scalar_equations_ ? solve_on_spheres(x, g, t, v) : solve_by_first_order(x, g, t, v);
}

bool BregmanSubproblem::solve_radial(Point x, ConstSpan g, double t, Span v) const {
  if (!is_constrained_) return reference_->radial_step(x.values, x.values, g, t, v);
  // Orthonormal columns have a constant norm, so x is normal.
  if (reference_->is_quadratic() || manifold_.has(kOrthonormalColumns)) {
    return reference_->radial_step(x.values, std::nullopt, g, t, v);
  }
  Scratch scratch;
  const Span inside = scratch.vector(v.size());
  manifold_.project(x, x.values, inside);
  return reference_->radial_step(x.values, inside, g, t, v);
}

bool BregmanSubproblem::solve_on_spheres(Point x, ConstSpan g, double t, Span v) {
  for (Index k = 0; k < manifold_.block_count(); ++k) {
    const Block block = manifold_.block(k);
    if (!solve_on_sphere(block.of_const(x.values), block.of_const(g), t, block.of(v))) return false;
  }
  return true;
}

// He et al., Proposition 3.2: the gradient of the reference changes by −t g − μx, for the μ at which x·v = 0. That
// product falls as μ rises, and a barrier has no step only where μ is too low.
bool BregmanSubproblem::solve_on_sphere(ConstSpan x, ConstSpan g, double t, Span v) {
  constexpr Index kMaxIterations = 200;
  Scratch scratch;
  const Span work = scratch.vector(v.size());
  double stride = t * norm(g);
  double low = -kInfinity;
  double high = kInfinity;
  double mu = 0;
  double last_move = kInfinity;
  for (Index k = 0; k < kMaxIterations; ++k, ++iterations_) {
    combine(-t, g, -mu, x, work);
    double next = kNaN;
    if (reference_->step_for_change(x, work, v)) {
      const double excess = dot(x, v);
      combine(1, x, 1, v, work);
      next = mu + excess / reference_->inverse_curvature(work, x);
      const bool is_pinned = std::min(std::abs(next - mu), high - low) <= 4 * kEpsilon * std::abs(mu);
      if (std::abs(excess) <= (is_pinned ? 1e-6 : 1e-14) * norm(v) && std::isfinite(excess)) {
        add_scaled(-excess, x, v);
        return true;
      }
      (excess > 0 ? low : high) = mu;
    } else {
      low = mu;
    }
    // Newton's method crawls down an exponential, so it must halve its moves to keep its turn.
    if (!(next > low && next < high && std::abs(next - mu) <= 0.5 * last_move)) {
      stride *= 2;
      next = high == kInfinity ? low + stride : low == -kInfinity ? high - stride : (low + high) / 2;
    }
    last_move = std::abs(next - mu);
    mu = next;
  }
  return false;
}

// Accelerated proximal gradient on the subproblem, with backtracking and restarts. It measures the reference by the
// change of its gradient alone, since differences of its values vanish into rounding for short steps.
bool BregmanSubproblem::solve_by_first_order(Point x, ConstSpan g, double t, Span v) {
  constexpr int kMaxBacktracks = 200;
  Scratch scratch;
  const Span ahead = scratch.vector(v.size());
  const Span ahead_change = scratch.vector(v.size());
  const Span change = scratch.vector(v.size());
  const Span work = scratch.vector(v.size());
  const double rounding = 4 * kEpsilon * norm(x.values);
  for (const Span array : {v, ahead, ahead_change}) fill(array, 0);

  double reach = 1 / curvature_at(x, g);
  double first_residual = 0;
  double run = 0;
  for (int backtracks = 0; iterations_ < limits_.iterations && backtracks < kMaxBacktracks;) {
    combine(1 / t, ahead_change, -1 / (t * reach), ahead, work);
    if (is_constrained_) manifold_.project(x, work, work);
    add_scaled(1, g, work);
    prox_.solve(x, work, t * reach, 0.1 * limits_.tolerance);
    const ConstSpan trial = prox_.direction();
    subtract(trial, ahead, work);
    const double moved = norm(work);
    double curvature = kInfinity;
    if (std::isfinite(moved) && reference_->gradient_change(x.values, trial, change)) {
      subtract(change, ahead_change, change);
      curvature = moved > rounding ? dot(work, change) / (moved * moved) : 0;
    }
    if (!(curvature * reach <= 1.25)) {
      reach *= std::isfinite(curvature) ? std::clamp(1 / (curvature * reach), 0.1, 0.7) : 0.25;
      ++backtracks;
      continue;
    }
    backtracks = 0;
    if (iterations_++ == 0) first_residual = moved / reach;
    subtract(trial, v, change);
    run = dot(work, change) < 0 ? 0 : run + 1;
    copy(trial, v);
    if (moved <= std::max(limits_.tolerance * first_residual * reach, rounding)) break;

    combine(1, v, std::max(run - 1, 0.0) / (run + 2), change, ahead);
    if (!reference_->gradient_change(x.values, ahead, ahead_change)) {
      run = 0;
      copy(v, ahead);
      if (!reference_->gradient_change(x.values, ahead, ahead_change)) return false;
    }
    reach *= curvature * reach < 0.5 ? 1.3 : 1;
  }
  return iterations_ > 0;
}

double BregmanSubproblem::curvature_along(Point x, ConstSpan v, double fraction) const {
  if (reference_->is_quadratic()) return 1;
  Scratch scratch;
  const Span step = scratch.vector(v.size());
  const Span change = scratch.vector(v.size());
  for (int attempt = 0; attempt < 20; ++attempt, fraction /= 16) {
    scale(fraction, v, step);
    if (!reference_->gradient_change(x.values, step, change)) continue;
    const double curvature = dot(step, change) / squared_norm(step);
    return curvature > 0 && std::isfinite(curvature) ? curvature : 1;
  }
  return 1;
}

double BregmanSubproblem::curvature_at(Point x, ConstSpan g) const {
  if (reference_->is_quadratic()) return 1;
  // A cost that is all terms has no gradient to go by.
  const ConstSpan direction = norm(g) > 0 ? g : x.values;
  const double length = norm(direction);
  if (length == 0) return 1;
  if (!reference_->is_separable()) return curvature_along(x, direction, -1e-4 * objective_.length_scale(x) / length);
  const double curvature = length * length / reference_->inverse_curvature(x.values, direction);
  return curvature > 0 && std::isfinite(curvature) ? curvature : 1;
}

}  // namespace rmopt
