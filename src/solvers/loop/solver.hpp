#pragma once

#include <functional>
#include <memory>
#include <string>

#include "solvers/loop/history.hpp"
#include "solvers/loop/registry.hpp"
#include "solvers/loop/restarts.hpp"
#include "solvers/stopping/convergence.hpp"
#include "solvers/stopping/watchdog.hpp"

namespace rmopt {

/// The one run loop. It owns everything that is not particular to a method: the iterates, the best point, the stopping
/// tests, the limits, the history and the clock.
class Solver {
 public:
  enum class Role {
    kOuter,
    /// Solves the subproblems of another algorithm, inside its steps: it shares that solver's Workspace, keeps no
    /// history, does not explain a stall or rescale the cost, and passes on every Interrupt but those of its own
    /// limits.
    kInner,
  };

  /// Throws if the algorithm is unknown or cannot solve the problem.
  Solver(Problem problem, std::string_view algorithm, Role role = Role::kOuter);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// Common options count from the next step. The algorithm's own, and the seed, restart it from the current point.
  void set_real(std::string_view name, double value) { changed(settings_with(name).set_real(name, value)); }
  void set_integer(std::string_view name, Index value) { changed(settings_with(name).set_integer(name, value)); }
  void set_string(std::string_view name, std::string_view value) {
    changed(settings_with(name).set_string(name, value));
  }

  /// Allocates all that the options call for. `start` does this; the owner of an inner solver does it beforehand.
  void allocate();
  /// Begins a run, from a seeded start if `x` has no data. If x is refused, the last run is still there.
  void start(ConstSpan x);
  /// Begins a run of an inner solver from a feasible point, keeping what the algorithm learnt in the last.
  void restart(Point x);
  /// Each records kFailed and the message before it lets an exception out.
  StopReason step() { return proceed(1); }
  StopReason run() { return proceed(kUnlimited); }

  /// Called after the start has been measured, and after each iteration. They may throw Interrupt.
  std::function<void()> on_start;
  std::function<void()> on_iteration;

  bool has_started() const { return stage_ != Stage::kNew; }
  StopReason stop_reason() const { return stop_reason_; }
  /// Why the run stopped, in a sentence.
  const std::string& message() const { return message_; }
  /// The current iterate during a run and after convergence, and otherwise the best so far. Throws before the start.
  const Iterate& result() const;
  Index starts_ended() const { return restarts_.ended(); }
  /// Whether the only start was a seeded one, on a manifold of two components.
  bool missed_a_component() const;
  Index iterations() const { return iterations_; }
  /// In the user's units.
  double statistic(Index column) const { return statistic_of(result(), column); }

  const AlgorithmEntry& entry() const { return *entry_; }
  const Settings& settings() const { return settings_; }
  /// Under "auto", an option that would make it pick another method has that method's default.
  Option::Value option(std::string_view name, Option::Type type) const;
  const Controls& controls() const { return controls_; }
  /// What the stopping test has shown of result().
  Evidence evidence() const { return evidence_of(result()); }
  const History& history() const { return history_; }
  Objective& objective() { return objective_; }
  const Objective& objective() const { return objective_; }
  /// The Scratch that a run takes, once allocated.
  Index scratch_size() const;

 private:
  // What comes next. A stage that is interrupted is taken again, so a run can go on from anywhere.
  enum class Stage { kNew, kEvaluateStart, kStartAlgorithm, kTest, kStep, kJump, kMeasure };
  class Session;

  Settings& settings_with(std::string_view option);
  void size_reports();
  void changed(Index row);
  void open();
  bool goes_on_from_another_start(StepResult result);
  bool has_more_starts(StepResult result) const;
  void begin(Stage stage);
  void rescale(double factor);
  void settle();
  StopReason proceed(Index steps);
  StepResult advance();
  StepResult test();
  double change_of_scale() const;
  Convergence::Finding examine(Convergence::State state);
  StepResult unless_converged(StepResult result);
  void accept();
  void record();
  void share_feasibility();
  void conclude(StepResult result, bool may_evaluate);
  Evidence evidence_of(const Iterate& x) const;
  double statistic_of(const Iterate& x, Index column) const;

  Problem problem_;
  const AlgorithmEntry* entry_;
  bool is_automatic_;
  Role role_;
  Settings settings_;
  Controls controls_;
  Workspace workspace_;
  Objective objective_;
  Differences differences_;
  Convergence convergence_;
  Watchdog watchdog_;
  Restarts restarts_;
  History history_;
  std::unique_ptr<Algorithm> algorithm_;
  bool options_changed_ = true;
  bool algorithm_changed_ = true;
  bool is_warm_ = false;

  Iterate current_;
  Iterate next_;
  Iterate best_;  // Only if it is not the current one, so that a monotone run never touches it.
  bool current_is_best_ = true;
  const Iterate* output_ = nullptr;
  bool changed_little_ = false;
  bool is_seeded_ = false;        // The current start.
  bool needs_opening_ = false;    // It has yet to be checked, and scaled to the cost.
  bool returns_to_best_ = false;  // All the starts have ended.
  double start_cost_ = 0;
  double shared_feasibility_ = kNaN;

  Stage stage_ = Stage::kNew;
  StopReason stop_reason_ = StopReason::kRunning;
  StopReason stop_at_start_ = StopReason::kRunning;
  std::string message_;
  Index iterations_ = 0;
  Index step_calls_ = 0;         // Of the steps that were not interrupted, so that an interruption changes nothing.
  double seconds_ = 0;           // Of the calls that have returned.
  double session_start_ = kNaN;  // Of the call under way.
};

}  // namespace rmopt
