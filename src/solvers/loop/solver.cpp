#include "solvers/loop/solver.hpp"

#include <algorithm>
#include <cmath>
#include <new>

#include "linalg/vector.hpp"
#include "solvers/loop/start.hpp"
#include "solvers/loop/statistics.hpp"
#include "solvers/stopping/verdict.hpp"

namespace rmopt {
// The time inside start, step or run.
class Solver::Session {
 public:
  explicit Session(Solver& solver)
      : solver_(solver), use_(solver.role_ == Role::kOuter ? solver.workspace_ : Workspace::current()) {
    solver.session_start_ = now();
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() { solver_.seconds_ += now() - std::exchange(solver_.session_start_, kNaN); }

  void impose_limits() const {
    solver_.objective_.meter().max_evaluations = solver_.controls_.max_evaluations;
    solver_.objective_.meter().max_objective_calls = solver_.controls_.max_objective_calls;
    solver_.objective_.meter().deadline = solver_.session_start_ + (solver_.controls_.max_seconds - solver_.seconds_);
  }

 private:
  Solver& solver_;
  Workspace::Use use_;
};

void Solver::rescale(double factor) {
  if (factor == 1) return;
  objective_.set_scale(objective_.scale() * factor);
  objective_.rescale(current_, factor);
  if (!current_is_best_) objective_.rescale(best_, factor);
  if (restarts_.best() != nullptr) objective_.rescale(*restarts_.best(), factor);
  settings_.set_scale(objective_.scale());
  controls_ = Controls(settings_);
  algorithm_changed_ = true;
}

void Solver::begin(Stage stage) {
  std::swap(current_, next_);
  objective_.set_start(current_);
  history_.clear();
  message_.clear();
  current_is_best_ = true;
  changed_little_ = false;
  output_ = nullptr;
  iterations_ = step_calls_ = 0;
  restarts_.reset();
  returns_to_best_ = false;
  seconds_ = 0;
  stop_reason_ = stop_at_start_ = StopReason::kRunning;
  stage_ = stage;
}

void Solver::start(ConstSpan x) {
  const Session session(*this);
  allocate();
  stage_ = stage_ >= Stage::kJump ? Stage::kStartAlgorithm : stage_;  // The start takes the place of `next_`.
  place_start(problem_, x, controls_.seed, next_);

  // An objective of its own leaves the counts and the scale of the last run alone until this one is under way.
  Objective opening(problem_);
  StopReason stop = StopReason::kRunning;
  try {
    evaluate_start(opening, next_);
  } catch (const Interrupt& interrupt) {
    stop = interrupt.reason;
  }
  rescale(1 / objective_.scale());
  begin(Stage::kEvaluateStart);
  is_warm_ = false;
  is_seeded_ = x.data() == nullptr && problem_.manifold->ranks() == nullptr;
  needs_opening_ = true;
  objective_.meter().take_counts(opening.meter());
  session.impose_limits();
  try {
    if (stop == StopReason::kRunning) settle();
  } catch (const Interrupt& interrupt) {
    stop = interrupt.reason;
  }
  if (stop == StopReason::kUserStop) stop_at_start_ = stop;
  share_feasibility();
}

// It takes all ranks to measure it, and any one of them may ask.
void Solver::share_feasibility() {
  if (problem_.manifold->ranks() != nullptr) shared_feasibility_ = infeasibility(problem_, result());
}

void Solver::restart(Point x) {
  copy(x, next_.rewrite());
  next_.step_size = 0;
  begin(Stage::kEvaluateStart);
  needs_opening_ = false;
  objective_.meter().reset();
}

void Solver::open() {
  if (is_seeded_) {
    fit_scale_of_start(objective_, current_, next_);
    objective_.observe_start(current_);
  }
  require_invariance(objective_, current_, next_);
  needs_opening_ = false;
}

// Each further start counts as an iteration. Every other one repeats the last in another component, if there is one.
// After the last the run returns to the best, to end there with its evidence.
bool Solver::has_more_starts(StepResult result) const {
  const bool has_ended = result.stop == StopReason::kConverged || result.stop == StopReason::kStalled ||
                         result.stop == StopReason::kSmallChange || result.stop == StopReason::kInfeasible;
  return controls_.starts > 1 && has_ended && !returns_to_best_;
}

bool Solver::goes_on_from_another_start(StepResult result) {
  const Iterate& end = result.stop == StopReason::kConverged || current_is_best_ ? current_ : best_;
  const Index index = restarts_.ended() + 1;
  if (index < controls_.starts) {
    const bool swaps =
        index % 2 == 1 && problem_.constraints.empty() && has_two_components(*problem_.manifold, end.values());
    place_start(problem_, {}, controls_.seed + index - (swaps ? 1 : 0), next_);
    if (swaps)
      swap_components(*problem_.manifold, index == 1 ? ~std::uint64_t{0} : Random(index).bits(), next_.rewrite());
  }
  restarts_.record(end, std::abs(start_cost_ * objective_.scale() - end.cost));
  returns_to_best_ = index >= controls_.starts;
  if (returns_to_best_ && restarts_.best()->cost == end.cost) return false;
  if (returns_to_best_) next_.assign(*restarts_.best());
  std::swap(current_, next_);
  needs_opening_ = is_seeded_ = !returns_to_best_ && problem_.manifold->ranks() == nullptr;
  current_is_best_ = true;
  ++iterations_;
  stage_ = Stage::kEvaluateStart;
  return true;
}

// Brings the current iterate to where it can be tested and stepped from.
void Solver::settle() {
  if (stage_ == Stage::kEvaluateStart) {
    if (current_.known == Iterate::Known::kUndefined) current_.rewrite();
    evaluate_start(objective_, current_);
    if (needs_opening_) open();
    start_cost_ = current_.cost / objective_.scale();
    if (role_ == Role::kOuter) rescale(safe_scale(*problem_.manifold, current_));
    stage_ = Stage::kStartAlgorithm;
  }
  allocate();
  if (stage_ != Stage::kStartAlgorithm) return;
  history_.make_room(iterations_, controls_.keep_history > 0);
  if (is_warm_ && role_ == Role::kInner) {
    algorithm_->restart(current_);
  } else {
    algorithm_->start(current_);
  }
  algorithm_->measure(current_);
  convergence_.reset(current_, {iterations_, step_calls_});
  watchdog_.start(current_, iterations_);
  record();
  is_warm_ = true;
  stage_ = Stage::kTest;
  if (on_start && iterations_ == 0) objective_.meter().share(on_start);
}

StopReason Solver::proceed(Index steps) {
  try {
    if (!has_started()) start({});
    const Session session(*this);
    session.impose_limits();
    Workspace::current().reserve(0);
    stop_reason_ = StopReason::kRunning;
    output_ = nullptr;
    shared_feasibility_ = kNaN;
    message_.clear();
    try {
      if (const StopReason stop = std::exchange(stop_at_start_, StopReason::kRunning); stop != StopReason::kRunning) {
        throw Interrupt{stop};
      }
      StepResult result = kMoved;
      for (Index k = 0; k < steps && result.stop == StopReason::kRunning; ++k) {
        result = advance();
        if (has_more_starts(result) && iterations_ >= controls_.max_iterations) result = {StopReason::kMaxIterations};
        if (has_more_starts(result) && goes_on_from_another_start(result)) {
          settle();
          result = kMoved;
        }
      }
      if (result.stop != StopReason::kRunning) conclude(result, true);
    } catch (const Interrupt& interrupt) {
      if (role_ == Role::kInner && interrupt.source != &objective_.meter()) throw;
      conclude({interrupt.reason}, false);
    }
    share_feasibility();
    return stop_reason_;
  } catch (const std::exception& error) {
    stop_reason_ = StopReason::kFailed;
    if (stage_ >= Stage::kTest) output_ = algorithm_->output(current_, false);
    message_ = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
    throw;
  }
}

// One iteration, with the tests before and after it.
StepResult Solver::advance() {
  settle();
  if (stage_ == Stage::kTest) {
    if (const StepResult result = test(); result.stop != StopReason::kRunning) return result;
  }
  if (iterations_ >= controls_.max_iterations) return {StopReason::kMaxIterations};
  if (stage_ == Stage::kStep) {
    const Meter& meter = objective_.meter();
    const Index calls_before = meter.evaluations + meter.hessian_products;
    StepResult result = algorithm_->step(current_, next_);
    if (result.stop == StopReason::kRunning) {
      step_calls_ += std::max<Index>(meter.evaluations + meter.hessian_products - calls_before, 1);
      stage_ = Stage::kMeasure;
    } else if (result = unless_converged(result); result.stop != StopReason::kRunning) {
      return result;
    }
  }
  if (stage_ == Stage::kJump) {
    algorithm_->restart(next_);
    watchdog_.give_time(iterations_);
    stage_ = Stage::kMeasure;
  }
  history_.make_room(iterations_ + 1, controls_.keep_history > 0);
  algorithm_->measure(next_);
  accept();
  if (on_iteration) objective_.meter().share(on_iteration);
  if (const StepResult result = test(); result.stop != StopReason::kRunning) return result;
  return {iterations_ >= controls_.max_iterations ? StopReason::kMaxIterations : StopReason::kRunning};
}

void Solver::accept() {
  changed_little_ =
      (controls_.cost_tolerance > 0 && !next_.is_estimate && !current_.is_estimate &&
       std::abs(next_.cost - current_.cost) <= controls_.cost_tolerance) ||
      (controls_.step_tolerance > 0 && distance(next_.values(), current_.values()) <= controls_.step_tolerance);
  const bool is_best = entry_->has(kStochastic) || is_better(next_, current_is_best_ ? current_ : best_);
  if (current_is_best_ && !is_best) std::swap(best_, current_);
  std::swap(current_, next_);
  current_is_best_ = is_best;
  objective_.observe_iterate(current_);
  ++iterations_;
  record();
  stage_ = Stage::kTest;
}

StepResult Solver::test() {
  const bool is_blank = role_ == Role::kOuter && iterations_ == 0 && current_.gradient_norm == 0 &&
                        !current_.is_estimate && problem_.has_smooth_part() && norm(current_.euclidean_gradient) == 0;
  if (Differences::Slopes slopes{}; is_blank && differences_.gradient_disagrees(current_, slopes)) {
    return {StopReason::kStalled, "the gradient at the start is exactly zero, as if it was never written"};
  }
  const StepResult trouble = watchdog_.check(current_, iterations_, algorithm_->makes_steady_progress());
  if (trouble.stop == StopReason::kUnbounded) return trouble;
  if (problem_.manifold->dimension() == 0 && current_.violation == 0) return {StopReason::kConverged};
  const Convergence::Finding finding = examine(Convergence::State::kMoving);
  if (finding == Convergence::Finding::kConverged) return {StopReason::kConverged};
  if (finding == Convergence::Finding::kBetterPoint) return kMoved;
  if (std::exchange(changed_little_, false)) return unless_converged({StopReason::kSmallChange});
  if (const double factor = change_of_scale(); factor != 1) {
    rescale(factor);
    stage_ = Stage::kStartAlgorithm;
    return kMoved;
  }
  if (trouble.stop != StopReason::kRunning) return unless_converged(trouble);
  stage_ = Stage::kStep;
  return kMoved;
}

// The gradients can leave the range that the first one set the scale for. Falling is natural, and only undoes a scale.
double Solver::change_of_scale() const {
  if (role_ == Role::kInner) return 1;
  if (current_.stationarity > 1e60) return std::min(safe_scale(*problem_.manifold, current_), 1.0);
  if (current_.stationarity > 1e-60 || objective_.scale() >= 1) return 1;
  return std::clamp(safe_scale(*problem_.manifold, current_), 1.0, 1 / objective_.scale());
}

Convergence::Finding Solver::examine(Convergence::State state) {
  const Convergence::Finding finding =
      convergence_.test(current_, next_, {iterations_, step_calls_}, state, *algorithm_, controls_);
  if (finding == Convergence::Finding::kConverged) stage_ = Stage::kTest;
  if (finding == Convergence::Finding::kBetterPoint) stage_ = Stage::kJump;
  if (controls_.keep_history > 0 && iterations_ < history_.rows()) {
    for (const Index column : {kPointErrorColumn, kCostErrorColumn}) {
      history_.row(iterations_)[column] = statistic_of(current_, column);
    }
  }
  return finding;
}

// A method that is stuck may be at a solution, or a Newton step away from going on.
StepResult Solver::unless_converged(StepResult result) {
  if (result.stop != StopReason::kStalled && result.stop != StopReason::kSmallChange) return result;
  switch (examine(result.stop == StopReason::kStalled ? Convergence::State::kStuck : Convergence::State::kEnding)) {
    case Convergence::Finding::kConverged:
      return {StopReason::kConverged};
    case Convergence::Finding::kBetterPoint:
      return kMoved;
    default:
      return result;
  }
}

void Solver::conclude(StepResult result, bool may_evaluate) {
  if (result.stop != StopReason::kConverged && stage_ >= Stage::kTest) {
    output_ = algorithm_->output(current_, may_evaluate);
  }
  stop_reason_ = result.stop;
  if (role_ == Role::kOuter) write_verdict(result, *this, differences_, message_);
}

}  // namespace rmopt
