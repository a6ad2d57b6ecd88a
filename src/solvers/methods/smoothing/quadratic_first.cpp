#include "solvers/methods/smoothing/quadratic_first.hpp"

#include <algorithm>

#include "solvers/methods/smoothing/envelope.hpp"
#include "solvers/methods/smoothing/quadratic_steps.hpp"

namespace rmopt {
namespace {

// Each turn that moves the point costs the fallback what it had learnt, so the last turn must be the fallback's.
constexpr int kMostQuadraticTurns = 4;
// The fallback has chosen its minimum once a quadratic step is this short, in length scales, or after so many
// subproblems.
constexpr double kChosenWithin = 1e-3;
constexpr int kLongestOpening = 30;

class QuadraticFirst final : public Algorithm {
 public:
  QuadraticFirst(Objective& objective, const Settings& settings, std::unique_ptr<MultiplierMethod> fallback)
      : Algorithm(objective),
        quadratic_(objective, settings.optional_real("residual_weight")),
        fallback_(std::move(fallback)) {}

  void start(Iterate& x) override {
    fallback_->start(x);
    run_ = {};
    open(x);
  }

  void restart(Iterate& x) override {
    fallback_->restart(x);
    run_ = {.steps = run_.steps};
    open(x);
  }

  StepResult step(Iterate& x, Iterate& next) override {
    if (!run_.is_quadratic && run_.wait <= 0 && run_.turns < kMostQuadraticTurns) try_turn(x);
    if (run_.is_quadratic && quadratic_.step(x, next)) {
      run_.has_moved = true;
      ++run_.steps;
      return kMoved;
    }
    if (run_.is_quadratic && quadratic_.is_at_floor()) return {StopReason::kStalled, "the steps are lost in rounding"};
    if (run_.is_quadratic) hand_over(x);
    const StepResult result = fallback_->step(x, next);
    if (fallback_->has_ended_subproblem()) --run_.wait;
    return result;
  }

  void measure(Iterate& x) override {
    double& updates = x.statistics[Envelope::kStatistics];
    run_.is_quadratic ? quadratic_.measure(x) : fallback_->measure(x);
    if (!run_.is_quadratic) run_.subproblems = updates;
    updates = run_.subproblems + run_.steps;
  }

  bool confirm(Iterate& x, double threshold) override { return run_.is_quadratic || fallback_->confirm(x, threshold); }
  // An earlier iterate can have a lower cost only by its violation.
  const Iterate* output(const Iterate& x, bool /*may_evaluate*/) override {
    return run_.is_quadratic && quadratic_.is_at_floor() ? &x : nullptr;
  }

  bool makes_steady_progress() const override { return false; }
  Index scratch_size() const override { return fallback_->scratch_size() + quadratic_.scratch_size(); }

 private:
  struct Run {
    bool is_quadratic = false;
    int opening = 0;         // The subproblems that are left of it.
    bool has_moved = false;  // In this turn of the quadratic steps.
    int turns = 0;           // That moved, and then gave up.
    Index wait = 1;          // The subproblems until the next turn.
    Index last_wait = 0;
    double steps = 0;
    double subproblems = 0;
  };

  // On a curved manifold even linear rows leave many local minima, and quadratic steps make for the nearest. The soft
  // first subproblems let the cost choose among them.
  void open(const Iterate& x) {
    run_.opening = manifold_.has(kFlat) ? 0 : kLongestOpening;
    try_turn(x);
  }

  void try_turn(const Iterate& x) {
    run_.is_quadratic = quadratic_.start(x, fallback_->units());
    const bool is_short = run_.is_quadratic && quadratic_.step_length() <= kChosenWithin * objective_.length_scale(x);
    run_.opening = is_short ? 0 : std::max(run_.opening - 1, 0);
    if (run_.opening > 0) {
      run_.is_quadratic = false;
      run_.wait = 1;
    } else if (!run_.is_quadratic) {
      hand_over(x);
    }
  }

  void hand_over(const Iterate& x) {
    if (run_.has_moved) {
      fallback_->resume(x, quadratic_.is_near_solution() ? quadratic_.multipliers() : ConstSpan());
      ++run_.turns;
    }
    run_.is_quadratic = run_.has_moved = false;
    run_.wait = run_.last_wait = 2 * run_.last_wait + 1;
  }

  QuadraticSteps quadratic_;
  std::unique_ptr<MultiplierMethod> fallback_;
  Run run_;
};

}  // namespace

std::unique_ptr<Algorithm> quadratic_steps_first(Objective& objective, const Settings& settings,
                                                 std::unique_ptr<MultiplierMethod> fallback) {
  if (!QuadraticModel::suits(objective)) return fallback;
  return std::make_unique<QuadraticFirst>(objective, settings, std::move(fallback));
}

}  // namespace rmopt
