#include "solvers/methods/block_mm/prox_linear.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/block_mm/prox_step.hpp"
#include "solvers/steps/barzilai_borwein.hpp"

namespace rmopt {
namespace {

constexpr double kSufficientDecrease = 1e-4;
constexpr double kMemory = 0.85;
constexpr int kMaxTrials = 200;

// The shared line search does not serve here. It follows a fixed direction and, near a minimum, trusts the slope of f
// along it; on the edge of a set that slope is a large normal force times the rounding in the direction.
class ProxLinear final : public Algorithm {
 public:
  ProxLinear(Objective& objective, bool majorises)
      : Algorithm(objective),
        prox_(manifold_, objective.terms().empty() ? nullptr : objective.terms().front().term,
              objective.problem().constraint_of(kWholePoint)),
        majorises_(majorises),
        move_(manifold_.size()),
        mapping_(manifold_.size()) {}

  void start(Iterate& x) override {
    step_ = kInfinity;
    estimates_.reset();
    prox_.reset();
    restart(x);
  }

  void restart(Iterate& /*x*/) override {
    excess_ = 0;
    weight_ = 1;
  }

  void measure(Iterate& x) override {
    if (!std::isnan(x.stationarity)) return;
    Algorithm::measure(x);
    if (x.cost == -kInfinity) return;
    x.stationarity = prox_.stationarity(x, x.gradient, objective_.length_scale(x), mapping_, {});
  }

  StepResult step(Iterate& x, Iterate& next) override {
    const double longest = prox_.longest_step(x, x.gradient_norm, objective_.length_scale(x));
    const double opening = std::min(opening_step(x, x.stationarity), longest);
    // A step that was learnt before the other blocks moved can be too short to move this one at all.
    double step = step_ < kInfinity ? std::min(step_, longest) : opening;
    std::optional<Accepted> found = search(x, step, next);
    if (!found && step < opening) found = search(x, opening, next);
    if (!found) return kSearchFailed;

    next.step_size = found->step;
    step_ = estimates_.next(measure_secant(x, next), 4 * found->step);
    const double old_weight = majorises_ ? 0 : kMemory * weight_;
    weight_ = old_weight + 1;
    excess_ = old_weight > 0 ? std::max(old_weight * (excess_ - found->change) / weight_, 0.0) : 0;
    return kMoved;
  }

 private:
  struct Accepted {
    double step;
    double change;
  };

  std::optional<Accepted> search(const Iterate& x, double step, Iterate& next) {
    const double length = objective_.length_scale(x);
    // Parts of the cost can cancel unseen. Their size is about the curvature times the squared length scale.
    const double noise = objective_.cost_noise(x) + 64 * kEpsilon * length * (length / step);
    bool trusts_gradients = true;
    for (int count = 0; count < kMaxTrials; ++count) {
      const bool exists = prox_.take(x, x.gradient, step, move_, next.rewrite());
      const double distance = exists ? manifold_.norm(x, move_) : kInfinity;
      // A projection leaves rounding in the move however short the step is.
      if (std::min(distance, step * x.stationarity) <= 0.01 * kEpsilon * length) break;
      if (!exists || !objective_.evaluate(next)) {
        step *= 0.2;
        continue;
      }
      const double promised = distance * (distance / step);
      const double allowed = excess_ - kSufficientDecrease * promised;
      const double change = next.cost - x.cost;
      if (next.violation < 0.5 * x.violation && x.violation > kMembershipTolerance * length) return Accepted{step, 0};
      if (std::abs(change) > noise) {
        if (change <= allowed && is_below_surrogate(x, next, promised, noise)) return Accepted{step, change};
        // A wrong gradient must not get its way by shrinking the step until the cost has no say.
        if (change > 0 && change < 1e3 * noise) trusts_gradients = estimated_change(x, next, step) > allowed;
      } else if (trusts_gradients) {
        const double estimate = estimated_change(x, next, step);
        if (estimate <= (majorises_ ? -0.5 * promised : allowed)) return Accepted{step, estimate};
      }
      step *= change > noise ? std::max(0.5 * promised / (promised + change), 0.1) : 0.5;
    }
    return std::nullopt;
  }

  // Of the gradient mapping. The gradient itself also changes in directions that a term or a set holds still, and
  // knows nothing of their curvature.
  Secant measure_secant(const Iterate& x, Iterate& next) {
    Scratch scratch;
    const Span change = scratch.vector(manifold_.size());
    manifold_.transport(x, next, mapping_, change);
    measure(next);
    subtract(mapping_, change, change);
    manifold_.transport(x, next, move_, move_);
    return {manifold_.inner(next, move_, move_), manifold_.inner(next, move_, change),
            manifold_.inner(next, change, change)};
  }

  bool is_below_surrogate(const Iterate& x, const Iterate& next, double promised, double noise) const {
    return !majorises_ ||
           next.smooth_cost - x.smooth_cost <= manifold_.inner(x, x.gradient, move_) + 0.5 * promised + noise;
  }

  // The trapezoidal rule, with minus the move per unit step in place of the gradient. That leaves out the forces that
  // cancel, and takes in the curvature of the term and of the set's edge.
  double estimated_change(const Iterate& x, const Iterate& next, double step) {
    Scratch scratch;
    const Span onward = scratch.vector(manifold_.size());
    if (!prox_.take(next, next.gradient, step, onward, scratch_point(scratch, manifold_))) return kInfinity;
    manifold_.transport(next, x, onward, onward);
    return -0.5 * (manifold_.inner(x, move_, move_) + manifold_.inner(x, move_, onward)) / step;
  }

  ProxStep prox_;
  bool majorises_;
  Buffer move_;
  Buffer mapping_;  // At the iterate that was measured last.
  BarzilaiBorwein estimates_;
  double step_ = kInfinity;  // The inverse of the weight; infinite until one is known.
  double excess_ = 0;        // Zhang and Hager's reference cost, less the current one.
  double weight_ = 1;
};

}  // namespace

std::unique_ptr<Algorithm> make_prox_linear(Objective& objective, const ProxLinearRequest& request) {
  return std::make_unique<ProxLinear>(objective, request.majorises);
}

}  // namespace rmopt
