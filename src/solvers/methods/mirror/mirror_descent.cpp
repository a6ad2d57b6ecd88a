// Algorithms 1 and 2 of Jiang, Shi and Tan, and curvilinear descent. They differ only in their curves.
#include <algorithm>

#include "solvers/methods/mirror/cayley.hpp"
#include "solvers/methods/mirror/entries.hpp"
#include "solvers/methods/mirror/mirror_step.hpp"
#include "solvers/steps/step_schedule.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

class MirrorDescent final : public Algorithm {
 public:
  enum class Rule { kBarzilaiBorwein, kAdaptive, kFixed, kConstant, kDecaying };

  static Options options() {
    return StepSchedule::options() +
           Options{Option::choice("step_rule", "barzilai_borwein",
                                  {"barzilai_borwein", "adaptive", "fixed", "constant", "decaying"},
                                  "The first step of each search: from the last secant, twice the last step, or "
                                  "step_size. Constant and decaying steps start at step_size and have no search."),
                   Option::real("step_size", kAutomatic, kPositive,
                                "The first step. Automatic moves a quarter of the size of the point.",
                                Unit::kInverseCost)} +
           MirrorStep::options() + LineSearch::options("nonmonotone");
  }

  /// Follows `curve` if there is one, and otherwise the problem's mirror map.
  template <class... Curve>
  MirrorDescent(Objective& objective, const Settings& settings, Curve... curve)
      : Algorithm(objective),
        rule_(settings.choice_as<Rule>("step_rule")),
        given_step_(settings.optional_real("step_size")),
        schedule_(settings),
        search_(objective, settings),
        mirror_(objective, settings, std::move(curve)...) {
    require(given_step_ || searches(), "the step_rule \"", settings.choice("step_rule"),
            R"(" needs the option "step_size")");
  }

  void start(Iterate& /*x*/) override {
    iteration_ = 0;
    search_.reset();
    estimates_.reset();
  }

  StepResult step(Iterate& x, Iterate& next) override {
    mirror_.aim(origin_of(x), iteration_);
    const StepResult result = searches() ? search(x, next) : take_scheduled_step(next);
    if (result.stop == StopReason::kRunning) ++iteration_;
    return result;
  }

  void measure(Iterate& x) override {
    Algorithm::measure(x);
    x.stationarity = mirror_.stationarity(x);
  }

  bool confirm(Iterate& x, double threshold) override { return mirror_.confirm(x, threshold); }

 private:
  bool searches() const { return rule_ < Rule::kConstant; }

  StepResult take_scheduled_step(Iterate& next) {
    next.step_size = schedule_.at(iteration_);
    if (mirror_.take(next.step_size, next.rewrite()) && objective_.evaluate(next)) return kMoved;
    return {StopReason::kStalled,
            "the mirror map or the objective has no value after a step of step_size; use a smaller one"};
  }

  double first_trial(const Iterate& x) {
    if (given_step_ && (iteration_ == 0 || rule_ == Rule::kFixed)) return *given_step_;
    if (iteration_ == 0) return step_ = mirror_.measured_step_for(opening_step(x, x.gradient_norm));
    return rule_ == Rule::kBarzilaiBorwein ? mirror_.step_for(step_) : step_;
  }

  StepResult search(Iterate& x, Iterate& next) {
    if (!mirror_.search(search_, x, first_trial(x), next) &&
        !(mirror_.aim_without_noise() && mirror_.search(search_, x, first_trial(x), next))) {
      return kSearchFailed;
    }
    if (rule_ == Rule::kAdaptive) step_ = 2 * next.step_size;
    if (rule_ == Rule::kBarzilaiBorwein) {
      step_ = estimates_.next(mirror_.secant(x, next), 4 * next.step_size / mirror_.step_for(1));
    }
    return kMoved;
  }

  Rule rule_;
  std::optional<double> given_step_;
  StepSchedule schedule_;
  LineSearch search_;
  MirrorStep mirror_;
  BarzilaiBorwein estimates_;
  double step_ = 0;
  Index iteration_ = 0;
};

std::unique_ptr<Algorithm> create_curvilinear(Objective& objective, const Settings& settings) {
  return std::make_unique<MirrorDescent>(objective, settings, cayley_curve(objective.manifold()));
}

std::unique_ptr<Algorithm> create_stochastic_curvilinear(Objective& objective, const Settings& settings) {
  constexpr Index kRowsPerBlock = 300;
  const Manifold& manifold = objective.manifold();
  const Index rows = manifold.shape().rows;
  const Index count = settings.optional_integer("blocks").value_or(std::max<Index>(rows / kRowsPerBlock, 1));
  const Index most = std::max<Index>(rows / 2, 1);
  require(count <= most, "option \"blocks\" is ", count, ", which leaves blocks of one row on ", manifold.name(),
          ", and one row cannot turn; it must be at most ", most);
  const RowBlocks blocks{count, settings.flag("unbiased"), static_cast<std::uint64_t>(settings.integer("seed"))};
  return std::make_unique<MirrorDescent>(objective, settings, block_cayley_curve(manifold, blocks));
}

}  // namespace

AlgorithmEntry mirror_descent_entry() {
  return {
      .name = "mirror_descent",
      .help = "Gradient steps in the dual space of a mirror map, such as exponentiated gradient on the simplex.",
      .traits = kConstraints,
      .options = MirrorDescent::options(),
      .objection = objection_to_mirror_map,
      .create = create_algorithm<MirrorDescent>,
  };
}

AlgorithmEntry curvilinear_entry() {
  return {
      .name = "curvilinear",
      .help = "Descent along Cayley transforms, for matrices with orthonormal columns.",
      .options = MirrorDescent::options(),
      .objection = objection_to_cayley,
      .create = create_curvilinear,
  };
}

AlgorithmEntry stochastic_curvilinear_entry() {
  return {
      .name = "stochastic_curvilinear",
      .help = "Curvilinear descent on random blocks of rows, in parallel, for matrices with many orthonormal columns.",
      .options = MirrorDescent::options() +
                 Options{Option::integer("blocks", kAutomatic, 1, kUnlimited,
                                         "How many blocks the rows are divided into, at most half of the rows. "
                                         "Automatic is one for every 300 rows, and at least 1."),
                         Option::flag("unbiased", true,
                                      "Scales the blocks so that a step is on average that of curvilinear. Without it "
                                      "a step goes about 1 / blocks as far.")},
      .objection = objection_to_cayley,
      .create = create_stochastic_curvilinear,
  };
}

}  // namespace rmopt
