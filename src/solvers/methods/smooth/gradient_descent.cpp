#include "linalg/vector.hpp"
#include "solvers/methods/smooth/entries.hpp"
#include "solvers/steps/barzilai_borwein.hpp"
#include "solvers/steps/line_search.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

class GradientDescent final : public Algorithm {
 public:
  enum class Rule { kBarzilaiBorwein, kAdaptive, kFixed, kConstant };

  GradientDescent(Objective& objective, const Settings& settings)
      : Algorithm(objective),
        rule_(settings.choice_as<Rule>("step_rule")),
        given_step_(settings.optional_real("step_size")),
        search_(objective, settings),
        direction_(manifold_.size()) {
    require(given_step_ || rule_ != Rule::kConstant, R"(the step_rule "constant" needs the option "step_size")");
  }

  void start(Iterate& x) override {
    step_ = given_step_.value_or(opening_step(x, x.gradient_norm));
    search_.reset();
    estimates_.reset();
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (rule_ == Rule::kConstant) return take_constant_step(x, next);
    scale(-1, x.gradient, direction_);
    const Path path{direction_, x.gradient_norm, -x.gradient_norm * x.gradient_norm};
    if (!search_.search(x, path, step_, next)) return kSearchFailed;
    if (rule_ == Rule::kAdaptive) step_ = 2 * next.step_size;
    if (rule_ == Rule::kBarzilaiBorwein) {
      step_ = estimates_.next(secant_of_step(manifold_, x, direction_, next), 4 * next.step_size);
    }
    return kMoved;
  }

 private:
  StepResult take_constant_step(Iterate& x, Iterate& next) {
    next.step_size = step_;
    if (manifold_.retract(x, x.gradient, -step_, next.rewrite()) && objective_.evaluate(next)) return kMoved;
    return {StopReason::kStalled, "the objective has no value after a step of step_size; use a smaller one"};
  }

  Rule rule_;
  std::optional<double> given_step_;
  LineSearch search_;
  BarzilaiBorwein estimates_;
  Buffer direction_;
  double step_ = 0;
};

}  // namespace

AlgorithmEntry gradient_descent_entry() {
  return {
      .name = "gradient_descent",
      .help = "Steepest descent, with Barzilai-Borwein steps by default. It needs the least memory.",
      .traits = kDistributedRows,
      .options =
          Options{
              Option::choice("step_rule", "barzilai_borwein", {"barzilai_borwein", "adaptive", "fixed", "constant"},
                             "The first step of each search: from the last secant, twice the last step, or "
                             "step_size. A constant step is step_size with no search."),
              Option::real("step_size", kAutomatic, kPositive,
                           "The first step. Automatic moves a quarter of the size of the point.", Unit::kInverseCost)} +
          LineSearch::options("nonmonotone", 0.9),
      .create = create_algorithm<GradientDescent>,
  };
}

}  // namespace rmopt
