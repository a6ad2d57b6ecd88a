#include "solvers/methods/least_squares/step_proposer.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {

StepProposer::StepProposer(LinearModel& model, const StepBounds& bounds)
    : model_(model),
      bounds_(bounds),
      secant_(model.gradient().size()),
      largest_norms_(model.gradient().size()),
      scales_(model.gradient().size()),
      step_(model.gradient().size()),
      gauss_newton_(model.gradient().size()) {}

void StepProposer::reset() {
  secant_.forget();
  fill(largest_norms_, 0);
}

void StepProposer::move_to(Point x) {
  for (Index j = 0; j < scales_.size(); ++j) {
    largest_norms_[j] = std::max(largest_norms_[j], model_.column_norms()[j]);
    scales_[j] = largest_norms_[j] > 0 ? largest_norms_[j] : kHeld;
  }
  bounds_.hold_binding(x, model_.gradient(), scales_);
  gauss_newton_solve_ = Solve::kNotTried;
}

StepProposer::Proposal StepProposer::propose(const Iterate& x, double radius) {
  // A full step that would remove less than this share of the cost shows that the residuals will stay large.
  constexpr double kSlowShare = 0.2;
  bool is_full = gauss_newton_solve_ == Solve::kFinished && scaled_norm(scales_, gauss_newton_) <= radius;
  if (is_full) {
    copy(gauss_newton_, step_);
  } else {
    is_full = !model_.solve(model_.residuals(), scales_, radius, LinearModel::Effort::kRough, step_).is_damped;
  }
  if (!bounds_.allow(x, step_)) {
    bounds_.confine(x, model_, scales_, radius, step_);
    is_full = false;
  }
  // A full step ends at the minimum of the model along it.
  Proposal proposal{.decrease = is_full ? -dot(model_.gradient(), step_) / 2 : model_.decrease(step_)};

  secant_saw_origin_ = is_full && proposal.decrease < kSlowShare * x.cost;
  Scratch scratch;
  const Span corrected = scratch.vector(step_.size());
  proposal.is_secant = secant_saw_origin_ && secant_.correct(model_.gradient(), step_, corrected) &&
                       scaled_norm(scales_, corrected) <= radius && bounds_.allow(x, corrected);
  if (proposal.is_secant) {
    copy(corrected, step_);
    proposal.decrease = -dot(model_.gradient(), step_) / 2;
  }
  proposal.length = scaled_norm(scales_, step_);
  return proposal;
}

// Residuals that bend away from the model along a step can be brought back by a second, shorter one. That lets steps
// follow a curved valley, as geodesic acceleration does (Transtrum and Sethna, 2012), but only where a trial has
// failed.
bool StepProposer::bend(Point x, const Proposal& proposal, double decrease) {
  // Over the length of the step. Beyond it, the second order of the residuals is no small correction to the first.
  constexpr double kLongestBend = 0.75;
  // The share of the predicted decrease that the bent step must promise, to be worth an evaluation.
  constexpr double kLeastPromise = 0.5;
  if (proposal.is_secant || decrease == -kInfinity) return false;
  Scratch scratch;
  const Span reached = scratch.vector(model_.residuals().size());
  const Span miss = scratch.vector(reached.size());
  const Span bent = scratch.vector(step_.size());
  model_.weigh_latest_values(reached);
  model_.apply(step_, miss);
  for (Index i = 0; i < miss.size(); ++i) miss[i] = reached[i] - model_.residuals()[i] - miss[i];
  if (!std::isfinite(squared_norm(miss)) || !model_.solve_again(miss, scales_, bent)) return false;
  if (!(scaled_norm(scales_, bent) <= kLongestBend * proposal.length)) return false;
  model_.apply(bent, miss);
  const double promise = decrease - dot(reached, miss) - squared_norm(miss) / 2;
  add_scaled(1, step_, bent);
  if (!(promise > kLeastPromise * proposal.decrease) || !bounds_.allow(x, bent)) return false;
  copy(bent, step_);
  return true;
}

void StepProposer::conclude(bool is_taken) {
  if (is_taken && secant_saw_origin_) return secant_.leave_by(step_);
  secant_.forget();
}

// It scales by the present norms, so that a column which has faded is not taken for a null direction.
ConstSpan StepProposer::gauss_newton_step() {
  if (gauss_newton_solve_ == Solve::kNotTried) {
    Scratch scratch;
    const Span scales = scratch.vector(scales_.size());
    const ConstSpan norms = model_.column_norms();
    for (Index j = 0; j < scales.size(); ++j) scales[j] = scales_[j] == kHeld || norms[j] == 0 ? kHeld : norms[j];
    const auto effort = LinearModel::Effort::kFinished;
    const bool is_solved = model_.solve(model_.residuals(), scales, kInfinity, effort, gauss_newton_).is_solved;
    gauss_newton_solve_ = is_solved ? Solve::kFinished : Solve::kUnfinished;
  }
  return gauss_newton_solve_ == Solve::kFinished ? ConstSpan(gauss_newton_) : ConstSpan();
}

}  // namespace rmopt
