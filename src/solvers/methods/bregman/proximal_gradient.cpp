#include <algorithm>
#include <array>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/bregman/entries.hpp"
#include "solvers/methods/bregman/prox_residual.hpp"
#include "solvers/steps/line_search.hpp"

namespace rmopt {
namespace {

// The proximal gradient step with Nesterov's momentum and a safeguard, after Huang and Wei's AManPG. The iterates are
// the extrapolated points and the momentum is a tangent, so an iteration takes one gradient, one subproblem and one
// retraction, and no inverse retraction.
class ProximalGradient final : public Algorithm {
 public:
  ProximalGradient(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        given_step_(settings.optional_real("step_size")),
        accelerates_(settings.flag("momentum")),
        sufficient_decrease_(settings.real("sufficient_decrease")),
        search_(objective, settings),
        residual_(objective),
        momentum_(manifold_.size()),
        direction_(manifold_.size()) {}

  void start(Iterate& x) override {
    const double opening = residual_.start(x);
    step_ = given_step_.value_or(opening);
    growth_ = kFastestGrowth;
    run_ = restarts_ = inner_iterations_ = 0;
    costs_.fill(x.cost);
    fill(momentum_, 0);
    search_.reset();
  }

  void measure(Iterate& x) override {
    residual_.measure(x, step_);
    inner_iterations_ += residual_.prox().iterations();
    x.statistics = {step_, static_cast<double>(restarts_), static_cast<double>(inner_iterations_)};
  }

  StepResult step(Iterate& x, Iterate& next) override {
    const TangentProx& prox = residual_.prox();
    if (accelerates_ && run_ > 0 && extrapolate(x, prox, next)) {
      learn(x, direction_, next);
      subtract(direction_, prox.direction(), direction_);
      manifold_.transport(x, next, direction_, momentum_);
      ++run_;
      return kMoved;
    }
    const TangentProx* plain = &prox;
    if (!descend(x, prox, step_, next)) {
      // An inexact prox may give no descent, where a shorter and better one does.
      if (objective_.terms().empty()) return kSearchFailed;
      plain = &residual_.solve_again(x, step_ / 4, 1e-3);
      if (!descend(x, *plain, step_ / 4, next)) return kSearchFailed;
    }
    learn(x, plain->direction(), next);
    fill(momentum_, 0);
    restarts_ += accelerates_ && run_ > 0 ? 1 : 0;
    run_ = 1;
    return kMoved;
  }

  bool confirm(Iterate& x, double threshold) override { return residual_.confirm(x, threshold); }
  Index scratch_size() const override { return residual_.scratch_size(); }

 private:
  static constexpr double kFastestGrowth = 2;

  // v + momentum leads from the last prox point to this one. The safeguard holds the cost below the highest of the last
  // few, which is enough for convergence (Grippo, Lampariello and Lucidi).
  bool extrapolate(const Iterate& x, const TangentProx& prox, Iterate& next) {
    const ConstSpan v = prox.direction();
    const double square = prox.length() * prox.length();
    const bool has_turned = !(square + manifold_.inner(x, v, momentum_) > 0);
    if (has_turned) return false;
    const double weight = static_cast<double>(run_) / static_cast<double>(run_ + 1);
    combine(1 + weight, v, weight, momentum_, direction_);
    if (!manifold_.retract(x, direction_, 1, next.rewrite()) || !objective_.evaluate_trial(next)) return false;
    next.step_size = 1;
    const double allowed = *std::max_element(costs_.begin(), costs_.end()) - sufficient_decrease_ * square / step_;
    return (next.cost <= allowed || next.cost <= allowed + objective_.cost_noise(x)) && objective_.evaluate(next);
  }

  bool descend(const Iterate& x, const TangentProx& prox, double step, Iterate& next) {
    return search_.search(x, {prox.direction(), prox.length(), -prox.length() * (prox.length() / step)}, 1, next);
  }

  // Momentum is unstable with steps much above the inverse of the largest curvature. That curvature shows in the secant
  // only once the instability has begun, so the step grows slowly after each time that it had to be cut.
  void learn(const Iterate& x, ConstSpan direction, const Iterate& next) {
    std::rotate(costs_.begin(), costs_.begin() + 1, costs_.end());
    costs_.back() = next.cost;
    const Secant secant = residual_.secant(x, direction, next);
    if (given_step_) return;
    // A step that changed no force at all was lost in rounding, or lies where f is linear.
    if (secant.yy == 0) growth_ = 8 * kFastestGrowth;
    const double limit = std::fmax(secant.sy / secant.yy, 0.5 * std::sqrt(secant.ss / secant.yy));
    const double wanted = std::min(growth_ * step_ * std::max(next.step_size, 0.1), residual_.longest_step(x));
    const bool is_cut = (limit > 0 && limit < wanted) || next.step_size < 1;
    step_ = limit > 0 ? std::min(wanted, limit) : wanted;
    growth_ = is_cut ? 1.02 : std::min(1 + 1.1 * (growth_ - 1), kFastestGrowth);
  }

  std::optional<double> given_step_;
  bool accelerates_;
  double sufficient_decrease_;
  LineSearch search_;
  ProxResidual residual_;
  Buffer momentum_;
  Buffer direction_;
  std::array<double, 10> costs_{};
  double step_ = 0;
  double growth_ = 1;
  Index run_ = 0;  // Steps since the momentum was last dropped.
  Index restarts_ = 0;
  Index inner_iterations_ = 0;
};

}  // namespace

AlgorithmEntry proximal_gradient_entry() {
  return {
      .name = "proximal_gradient",
      .help =
          "Proximal gradient steps in the tangent space, with momentum and a safeguard (AManPG). The fast choice for "
          "a convex term without an operator.",
      .traits = kTerms | kReportsProxPoint | kReportsMultiplier,
      .options = Options{Option::real("step_size", kAutomatic, kPositive,
                                      "The step in the subproblem. Automatic follows the local curvature.",
                                      Unit::kInverseCost),
                         Option::flag("momentum", true, "Whether to extrapolate. Without it the method is ManPG.")} +
                 LineSearch::options("backtracking"),
      .statistics = {{"prox_step", "The step in the subproblem at this point.", Unit::kInverseCost},
                     {"restarts", "How often the momentum was dropped."},
                     {"inner_iterations", "Iterations on all the subproblems so far."}},
      .create = create_algorithm<ProximalGradient>,
  };
}

}  // namespace rmopt
