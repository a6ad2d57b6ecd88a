#pragma once

#include "solvers/methods/conditional_gradient/subproblem.hpp"
#include "solvers/steps/line_search.hpp"

namespace rmopt {

/// The three step sizes of Chen and Fukuda, Section 3. Each function leaves its point in `next`, evaluated and with its
/// step_size, or returns false.
class StepRule {
 public:
  static Options options();

  StepRule(Objective& objective, const Settings& settings, const Subproblem& subproblem);

  void reset();

  /// Whether it looks at the cost, and so needs a direction of descent.
  bool descends() const { return kind_ != Kind::kDiminishing; }

  /// The step of iteration k, from 0.
  [[nodiscard]] bool take(const Iterate& x, const Direction& direction, Index k, Iterate& next);

  /// Armijo's step, whatever the rule.
  [[nodiscard]] bool search(const Iterate& x, const Direction& direction, Iterate& next) {
    return backtrack(x, direction, 1, std::nullopt, next);
  }

 private:
  enum class Kind { kArmijo, kAdaptive, kDiminishing };

  bool adapt(const Iterate& x, const Direction& direction, Iterate& next);
  bool backtrack(const Iterate& x, const Direction& direction, double first_step, std::optional<double> decrease,
                 Iterate& next);
  bool impose(const Iterate& x, const Direction& direction, double step, Iterate& next);

  Objective& objective_;
  const Subproblem& subproblem_;
  Kind kind_;
  std::optional<double> given_lipschitz_;
  bool checks_given_lipschitz_;
  LineSearch search_;
  double lipschitz_ = 0;
};

}  // namespace rmopt
