#include "solvers/steps/newton/newton_solver.hpp"

#include <algorithm>

#include "linalg/vector.hpp"
#include "solvers/steps/newton/held_rows.hpp"

namespace rmopt {
namespace {

// An iterative solve whose step is still short may take as many calls as the run, and at least this many.
constexpr Index kLeastProducts = 100;
// What it may leave of the error, in tolerances. A nearly flat direction whose gradient hides below that can lead
// arbitrarily far, except on a bounded manifold, where it cannot change the cost by more than its gradient.
constexpr double kRemainder = 1e-3;
constexpr double kRemainderIfBounded = 0.3;

}  // namespace

NewtonSolver::NewtonSolver(Objective& objective, Differences& differences)
    : objective_(objective),
      differences_(differences),
      manifold_(objective.manifold()),
      reach_(manifold_),
      edges_(objective, reach_),
      scaling_(manifold_),
      given_(objective, false) {
  if (!objective.terms().empty() || !objective.problem().constraints.empty()) free_.emplace(objective);
}

Index NewtonSolver::scratch_size() const {
  const Index n = padded(std::max(manifold_.size(), manifold_.coordinate_size()));
  return 32 * n + 2 * manifold_.cache_size() + (LearntScaling::fits(manifold_) ? 6 * n * n + 64 * n : 0) +
         (free_ ? free_->scratch_size() + HeldRows::scratch_size(manifold_, *free_) : 0);
}

void NewtonSolver::reset(Point x) {
  reach_.reset(manifold_, x);
  scaling_.forget();
  was_undecided_ = false;
}

NewtonSystem NewtonSolver::system_at(const Iterate& x, Iterate& probe, Scratch& scratch) {
  return {objective_, x, reach_, edges_, free_ ? &*free_ : nullptr, probe, scratch};
}

NewtonStep NewtonSolver::solve(NewtonSystem& system, const Budget& budget, Scratch& scratch) {
  NewtonStep newton(system.size(), scratch);
  if (!system.exists()) return newton;
  const Index affordable = std::max(kSmallDimension, budget.calls / kCallsPerProduct);
  if (LearntScaling::fits(manifold_) &&
      (manifold_.dimension() <= affordable || scaling_.is_whole() || was_undecided_ || budget.is_last_resort)) {
    solve_directly(system, free_ ? nullptr : &differences_, scaling_, newton);
    return newton;
  }
  system.measure_rounding();
  if (was_undecided_) learn_scaling(system, budget.preconditioner);
  const SolveLimits limits{.remainder = budget.tolerance * (manifold_.has(kCompact) ? kRemainderIfBounded : kRemainder),
                           .softness = budget.softness,
                           .hidden_error = kRemainderIfBounded * budget.tolerance,
                           .largest_error = budget.largest_error,
                           .products = std::max(kLeastProducts, budget.calls),
                           .products_after_failure = budget.is_taken ? affordable : 0};
  const auto apply = [&](ConstSpan residual, Span out) { precondition(system, budget, residual, out); };
  solve_iteratively(system, apply, limits, newton);
  return newton;
}

NewtonStep NewtonSolver::glance(NewtonSystem& system, Scratch& scratch) const {
  NewtonStep newton(system.size(), scratch);
  const auto plain = [](ConstSpan residual, Span out) { copy(residual, out); };
  if (system.exists()) solve_iteratively(system, plain, {.products = 1}, newton);
  return newton;
}

// On a curved factor the projection can make the diagonal misleading, so there it must win a short race first.
void NewtonSolver::learn_scaling(NewtonSystem& system, Preconditioner* own) {
  constexpr Index kProductsInRace = 6;
  if (objective_.has_preconditioner()) return;
  scaling_.learn_diagonal(system);
  if (!scaling_.is_known() || manifold_.has(kOpen)) return;
  const auto decrease_with = [&](const auto& apply) {
    Scratch scratch;
    NewtonStep newton(system.size(), scratch);
    const auto projected = [&](ConstSpan residual, Span out) {
      apply(residual, out);
      system.project(out);
    };
    solve_iteratively(system, projected, {.largest_error = kInfinity, .products = kProductsInRace}, newton);
    return newton.decrease;
  };
  const double with_diagonal = decrease_with([&](ConstSpan residual, Span out) { scaling_.apply(residual, out); });
  const double without = decrease_with([&](ConstSpan residual, Span out) {
    own != nullptr ? own->apply_unlearnt(system.point(), residual, out) : copy(residual, out);
  });
  if (!(with_diagonal > without)) scaling_.forget();
}

void NewtonSolver::precondition(const NewtonSystem& system, const Budget& budget, ConstSpan residual, Span out) {
  if (scaling_.is_known()) {
    scaling_.apply(residual, out);
  } else if (budget.preconditioner != nullptr) {
    budget.preconditioner->apply(system.point(), residual, out);
  } else if (!free_) {
    given_.apply(system.point(), residual, out);
  } else {
    copy(residual, out);
  }
  system.project(out);
}

}  // namespace rmopt
