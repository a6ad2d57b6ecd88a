#include "solvers/methods/active_set/newton_direction.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

// A Riemannian Hessian has no place for the multipliers, and the edge of a ball has a curvature of its own.
// A difference could step out of any set.
bool NewtonDirection::applies_to(const Objective& objective) {
  const Problem& problem = objective.problem();
  const auto is_ball = [](const ConstraintEntry& entry) { return entry.set->form().kind == SetForm::Kind::kBall; };
  const auto is_bent = [](const TermEntry& entry) { return !is_euclidean_space(*entry.block.manifold); };
  if (!objective.has_hessian()) {
    return problem.constraints.empty() && !problem.riemannian_derivatives && problem.manifold->has(kHessian);
  }
  return std::ranges::none_of(problem.constraints, is_ball) &&
         !(problem.riemannian_derivatives && std::ranges::any_of(problem.terms, is_bent));
}

// The part of the residual that is normal to the face is removed each time (Gould, Hribar and Nocedal). Otherwise it
// builds up, and what the damping of a curved face lets through of it takes hundreds of steps to solve for.
void NewtonDirection::reduce(FreeMemory::Guess precondition, Span residual, Span out) {
  const ConstSpan steps = faces_.steps();
  faces_.solve(residual, out);
  for (Index i = 0; i < out.size(); ++i) residual[i] = out[i] / steps[i];
  faces_.add_curvature(out, residual);
  if (objective_.has_preconditioner()) precondition(residual, out);
}

bool NewtonDirection::apply_hessian(const Iterate& x, ConstSpan v, Span out) {
  if (objective_.has_hessian()) return objective_.hessian(lagrangian_, v, out);
  Scratch scratch;
  const Span product = scratch.vector(v.size());
  if (!differences_.euclidean_hessian(x, v, product)) return false;
  objective_.manifold().hessian(x, lagrangian_.euclidean_gradient, product, v, out);
  return true;
}

bool NewtonDirection::solve(const Iterate& x, FreeMemory::Guess precondition, double accuracy, Span out) {
  // Differences of a gradient that is itself rough would be mostly noise.
  if (!objective_.has_hessian() && objective_.precision() > kEpsilon) return false;
  copy(x, lagrangian_.rewrite());
  copy(x.euclidean_gradient, lagrangian_.euclidean_gradient);
  faces_.add_force(lagrangian_.euclidean_gradient);

  // Rounding makes conjugate gradients take more steps than there are free entries, but not many times more.
  const auto most_steps = std::min<Index>(3 * static_cast<Index>(squared_norm(faces_.is_free())), 1000);
  Scratch scratch;
  const Span residual = scratch.vector(faces_.size());
  const Span conjugate = scratch.vector(faces_.size());
  const Span work = scratch.vector(faces_.size());
  const Span tangent = scratch.vector(x.values().size());
  const Span product = scratch.vector(x.values().size());
  copy(faces_.residual(), residual);
  reduce(precondition, residual, conjugate);
  double square = faces_.inner(residual, conjugate);
  const double target = accuracy * accuracy * square;
  fill(out, 0);
  Index steps = 0;
  for (; steps < most_steps && square > target; ++steps) {
    faces_.to_tangent(conjugate, tangent);
    if (!apply_hessian(x, tangent, product)) break;
    faces_.from_tangent(product, work);
    faces_.add_curvature(conjugate, work);
    const double length = square / faces_.inner(conjugate, work);
    if (!(length > 0 && length < kInfinity)) break;
    add_scaled(length, conjugate, out);
    add_scaled(-length, work, residual);
    // A step that leaves the face gains nothing from accuracy, and on a singular Hessian would grow without end.
    scale(-1, out, work);
    if (faces_.reach(work) < 1) return true;
    reduce(precondition, residual, work);
    const double previous = std::exchange(square, faces_.inner(residual, work));
    combine(1, work, square / previous, conjugate, conjugate);
  }
  return steps > 0;
}

}  // namespace rmopt
