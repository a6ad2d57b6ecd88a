#include "solvers/loop/restarts.hpp"

#include <algorithm>
#include <cmath>

namespace rmopt {

bool is_better(const Iterate& a, const Iterate& b) {
  if (std::max(a.violation, b.violation) > kMembershipTolerance && a.violation != b.violation) {
    return a.violation < b.violation;
  }
  if (std::abs(a.cost - b.cost) > 64 * kEpsilon * std::abs(b.cost)) return a.cost < b.cost;
  return !(a.stationarity > b.stationarity);
}

void Restarts::allocate(const Iterate& like, const Manifold& manifold, Index starts) {
  if (starts == 1 || best_) return;
  best_.emplace(manifold);
  best_->prox_point = Buffer(like.prox_point.size());
  best_->multiplier = Buffer(like.multiplier.size());
}

void Restarts::record(const Iterate& x, double progress) {
  // Of the progress. Runs to one minimum agree far better, even with a term, whose error is of first order.
  constexpr double kSameCost = 1e-7;
  // A violation that a converged run may have left.
  constexpr double kFeasible = 1e-6;
  const bool are_feasible = ended_ > 0 && std::max(x.violation, best_->violation) <= kFeasible;
  const bool is_same =
      are_feasible && std::abs(x.cost - best_->cost) <= kSameCost * progress + 64 * kEpsilon * std::abs(x.cost);
  const bool is_best = ended_ == 0 || (are_feasible ? x.cost < best_->cost : is_better(x, *best_));
  at_best_ = is_same ? at_best_ + 1 : is_best ? 1 : at_best_;
  if (is_best) best_->assign(x);
  ++ended_;
}

}  // namespace rmopt
