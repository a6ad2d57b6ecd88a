#include "problem/sum_of_losses.hpp"

#include <algorithm>
#include <utility>

#include "linalg/vector.hpp"
#include "support/constants.hpp"
#include "support/error.hpp"

namespace rmopt {

std::vector<Linearisation> SumOfLosses::make_linearisations() const {
  std::vector<Linearisation> made;
  made.reserve(entries_.size());
  for (const ResidualEntry& entry : entries_) made.emplace_back(entry.map);
  if (takes_differences() && !constraints_.empty()) {
    Buffer lower(manifold_->size());
    Buffer upper(manifold_->size());
    write_bounds(constraints_, lower, upper);
    for (std::size_t k = 0; k < made.size(); ++k) {
      made[k].keep_within(Box(entries_[k].block.of_const(lower), entries_[k].block.of_const(upper)));
    }
  }
  return made;
}

void SumOfLosses::exchange_linearisations(std::vector<Linearisation>& spare) const {
  for (Linearisation& linearisation : spare) linearisation.forget();
  spare.swap(state_.linearisations);
}

void SumOfLosses::allocate() const {
  if (state_.linearisations.empty()) state_.linearisations = make_linearisations();
}

bool SumOfLosses::operator()(Point x, double& cost, Span gradient) const {
  allocate();
  cost = 0;
  for (Linearisation& linearisation : state_.linearisations) linearisation.forget();
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (!state_.linearisations[k].evaluate(entries_[k].block.of_const(x.values))) return false;
    cost += entries_[k].loss.value(state_.linearisations[k].values());
  }
  if (!gradient.empty()) linearise(x, state_.order) ? write_gradient(x, gradient) : fill(gradient, kNaN);
  if (!own_objective_) return true;
  Scratch scratch;
  const Span own_gradient = scratch.vector(gradient.size());
  double own_cost = kNaN;
  if (!own_objective_(x, own_cost, own_gradient)) return false;
  cost += own_cost;
  add_scaled(1, own_gradient, gradient);
  return true;
}

Index SumOfLosses::residual_count() const {
  Index count = 0;
  for (const ResidualEntry& entry : entries_) count += entry.map->rows();
  return count;
}

bool SumOfLosses::takes_differences() const {
  return std::any_of(entries_.begin(), entries_.end(), [](const auto& each) { return each.map->takes_differences(); });
}

bool SumOfLosses::has_values_at(Point x) const {
  for (std::size_t k = 0; k < state_.linearisations.size(); ++k) {
    if (!state_.linearisations[k].has_values_at(entries_[k].block.of_const(x.values))) return false;
  }
  return !state_.linearisations.empty();
}

bool SumOfLosses::has_jacobians_at(Point x, DifferenceOrder order) const {
  return has_values_at(x) &&
         std::ranges::all_of(state_.linearisations, [&](const auto& each) { return each.has_jacobian(order); });
}

bool SumOfLosses::linearise(Point x, DifferenceOrder order) const {
  allocate();
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    if (!state_.linearisations[k].linearise(entries_[k].block.of_const(x.values), order)) return false;
  }
  return true;
}

void SumOfLosses::sum_adjoints(FunctionRef<void(std::size_t, Span)> write, Span out) const {
  fill(out, 0);
  for (std::size_t k = 0; k < entries_.size(); ++k) {
    Scratch scratch;
    const Span w = scratch.vector(entries_[k].map->rows());
    const Span part = scratch.vector(entries_[k].map->cols());
    write(k, w);
    state_.linearisations[k].apply_adjoint(w, part);
    add_scaled(1, part, entries_[k].block.of(out));
  }
}

void SumOfLosses::write_gradient(Point x, Span gradient) const {
  const auto write_forces = [this](std::size_t k, Span forces) {
    const ConstSpan residuals = state_.linearisations[k].values();
    entries_[k].loss.weights(residuals, forces);
    for (Index i = 0; i < forces.size(); ++i) forces[i] *= residuals[i];
  };
  sum_adjoints(write_forces, gradient);
  if (is_riemannian_) manifold_->gradient(x, gradient, gradient);
}

void SumOfLosses::probe_columns(Span out) const {
  Random random(0, kProbeStream);
  sum_adjoints([&](std::size_t /*entry*/, Span z) { random.fill_normal(z); }, out);
}

void add_residuals(Problem& problem, Index block, const MapPtr& map, const Loss& loss) {
  if (problem.manifold->ranks() != nullptr) {
    fail(Status::kUnsupported, "a manifold with distributed rows takes no residuals; give their cost as an objective");
  }
  if (problem.batch_objective) {
    fail(Status::kUnsupported, "a problem takes residuals or a batch objective, not both; add their cost to the batch");
  }
  const ResidualEntry entry{problem.manifold->block(block), map, loss};
  map->require_size(entry.block.manifold->size());
  loss.require_size(map->rows());
  const SumOfLosses* earlier = SumOfLosses::of(problem);
  SumOfLosses sum = earlier != nullptr ? *earlier : SumOfLosses();
  if (earlier == nullptr) sum.own_objective_ = problem.objective;
  require(sum.residual_count() + map->rows() <= INT32_MAX, "a problem takes at most ", INT32_MAX, " residuals");
  sum.manifold_ = problem.manifold.get();
  sum.entries_.push_back(entry);
  problem.objective = std::move(sum);
  problem.scratch_size = std::max(problem.scratch_size, padded(map->rows()) + 2 * padded(problem.manifold->size()));
  update_residuals(problem);
}

void set_objective(Problem& problem, ObjectiveFunction objective) {
  auto* sum = problem.objective.target<SumOfLosses>();
  (sum != nullptr ? sum->own_objective_ : problem.objective) = std::move(objective);
}

void update_residuals(Problem& problem) {
  auto* sum = problem.objective.target<SumOfLosses>();
  if (sum == nullptr) return;
  sum->constraints_ = problem.constraints;
  sum->is_riemannian_ = problem.riemannian_derivatives;
  sum->state_.linearisations.clear();
}

bool is_box(const ConstraintEntry& entry) { return entry.set->form().kind == SetForm::Kind::kBox; }

void write_bounds(const std::vector<ConstraintEntry>& constraints, Span lower, Span upper) {
  fill(lower, -kInfinity);
  fill(upper, kInfinity);
  for (const ConstraintEntry& entry : constraints) {
    const Box* box = entry.set->form().box;
    for (Index i = 0; box != nullptr && i < entry.block.manifold->size(); ++i) {
      lower[entry.block.offset + i] = box->lower(i);
      upper[entry.block.offset + i] = box->upper(i);
    }
  }
}

}  // namespace rmopt
