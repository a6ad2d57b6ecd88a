#include "solvers/methods/conditional_gradient/step_rule.hpp"

#include <algorithm>

namespace rmopt {
namespace {

// The least of λθ + Lλ²|d|²/2 over (0, 1].
double adaptive_step(const Direction& direction, double lipschitz) {
  return lipschitz > 0 ? std::min(-direction.slope / direction.length / direction.length / lipschitz, 1.0) : 1;
}

}  // namespace

Options StepRule::options() {
  const Options search = LineSearch::options("backtracking");
  return Options{Option::choice("step_rule", "armijo", {"armijo", "adaptive", "diminishing"},
                                "A search from the whole step; the minimum of a quadratic bound; or 2 / (k + 2)."),
                 Option::real("lipschitz", kAutomatic, kPositive,
                              "The Lipschitz constant of the gradient, for the adaptive step. Automatic estimates it.",
                              Unit::kCost)} +
         search + Options{with_default(search, "sufficient_decrease", {.real = 0.1})};
}

StepRule::StepRule(Objective& objective, const Settings& settings, const Subproblem& subproblem)
    : objective_(objective),
      subproblem_(subproblem),
      kind_(settings.choice_as<Kind>("step_rule")),
      given_lipschitz_(settings.optional_real("lipschitz")),
      checks_given_lipschitz_(settings.flag("safeguard")),
      search_(objective, settings) {}

void StepRule::reset() {
  search_.reset();
  lipschitz_ = 0;
}

bool StepRule::take(const Iterate& x, const Direction& direction, Index k, Iterate& next) {
  if (direction.length == 0 || (descends() && !(direction.slope < 0))) return false;
  if (kind_ == Kind::kArmijo) return search(x, direction, next);
  if (kind_ == Kind::kDiminishing) return impose(x, direction, 2 / (static_cast<double>(k) + 2), next);
  if (!given_lipschitz_) return adapt(x, direction, next);
  return impose(x, direction, adaptive_step(direction, *given_lipschitz_), next) &&
         (!checks_given_lipschitz_ || next.cost <= x.cost + objective_.cost_noise(x));
}

// With a true L the step gains at least λ|θ|/2, which is all that the proof of the rate uses. So the estimate rises
// when a step falls short of that, and otherwise drifts down. On a quadratic the best step gains exactly that much,
// hence the margin.
bool StepRule::adapt(const Iterate& x, const Direction& direction, Iterate& next) {
  const double step = adaptive_step(direction, lipschitz_);
  if (!backtrack(x, direction, step, -0.49 * direction.slope, next)) return false;
  const double implied = -direction.slope / direction.length / direction.length / next.step_size;
  lipschitz_ = next.step_size < step ? implied : 0.9 * lipschitz_;
  return true;
}

bool StepRule::backtrack(const Iterate& x, const Direction& direction, double first_step,
                         std::optional<double> decrease, Iterate& next) {
  const auto move = [&](double t, MutablePoint y) { return subproblem_.move(x, direction, t, y); };
  const FunctionRef<bool(double, MutablePoint)> curve(move);
  return search_.search(x, {direction.tangent, direction.length, direction.slope, decrease, &curve, 1}, first_step,
                        next);
}

// A cost may be undefined on the edge of its set, which is where a whole step ends.
bool StepRule::impose(const Iterate& x, const Direction& direction, double step, Iterate& next) {
  constexpr int kMaxHalvings = 50;
  for (int k = 0; k < kMaxHalvings; ++k, step /= 2) {
    const bool has_value = subproblem_.move(x, direction, step, next.rewrite()) && objective_.evaluate(next);
    next.step_size = step;
    if (has_value) return true;
  }
  return false;
}

}  // namespace rmopt
