// Solvers: see rmopt/solver.h.
#pragma once

#include <rmopt/cpp/problem.hpp>

#include <cmath>
#include <cstdint>
#include <cstdio>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

namespace rmopt {
inline namespace v1 {

enum class StopReason : std::int32_t {
  kRunning = RMOPT_RUNNING,
  kConverged = RMOPT_CONVERGED,
  kMaxIterations = RMOPT_MAX_ITERATIONS,
  kMaxEvaluations = RMOPT_MAX_EVALUATIONS,
  kMaxSeconds = RMOPT_MAX_SECONDS,
  kStalled = RMOPT_STALLED,
  kSmallChange = RMOPT_SMALL_CHANGE,
  kUserStop = RMOPT_USER_STOP,
  kFailed = RMOPT_FAILED,
  kUnbounded = RMOPT_UNBOUNDED,
  kInfeasible = RMOPT_INFEASIBLE,
};

/// Such as "converged".
inline std::string to_string(StopReason reason) { return rmopt_stop_reason_name(static_cast<std::int32_t>(reason)); }

class Solver;

/// Called after each iteration, with a view of the solver that lasts for the call.
using Progress = Callback<Reply(const Solver& solver)>;
using Log = Callback<void(std::string_view line)>;

/// One algorithm at work on a snapshot of one problem. It can be moved but not copied.
class Solver : public detail::Mutable<rmopt_solver, rmopt_solver_keep_alive> {
 public:
  explicit Solver(const Problem& problem, std::string_view algorithm = "auto")
      : Handle(detail::query<CType*>(rmopt_solver_create, problem.handle(), algorithm), rmopt_solver_destroy),
        size_(problem.manifold().size()) {}

  Solver& set_real(std::string_view option, double value) { return change(rmopt_solver_set_real, option, value); }
  Solver& set_int(std::string_view option, Index value) { return change(rmopt_solver_set_int, option, value); }
  Solver& set_string(std::string_view option, std::string_view value) {
    return change(rmopt_solver_set_string, option, value);
  }

  /// Sets an option of any type. A real one takes integers too, and an integer one whole numbers such as 1e4.
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  Solver& set(std::string_view option, Number value) {
    double current = 0;
    const bool is_real = rmopt_solver_get_real(handle(), detail::to_c(option), &current) == RMOPT_OK;
    return is_real ? set_real(option, static_cast<double>(value)) : set_int(option, whole(option, value));
  }
  Solver& set(std::string_view option, std::string_view value) { return set_string(option, value); }

  /// An option that is left to "auto" reads as NaN or -1.
  double get_real(std::string_view option) const {
    return detail::query<double>(rmopt_solver_get_real, handle(), option);
  }
  Index get_int(std::string_view option) const { return detail::query<Index>(rmopt_solver_get_int, handle(), option); }
  std::string get_string(std::string_view option) const {
    return detail::query<const char*>(rmopt_solver_get_string, handle(), option);
  }

  Solver& set_progress(const Progress& progress) {
    const detail::Closure closure(
        [progress, n = size_](const rmopt_solver* running) { return progress(Solver(running, n)); });
    keep_alive(closure);
    return change(rmopt_solver_set_progress, closure.function(progress), closure.user());
  }

  Solver& set_log(const Log& log) {
    const rmopt_log_fn function = [](const char* line, void* user) {
      try {
        const detail::CallbackScope scope;
        (*static_cast<const Log*>(user))(line);
      } catch (...) {
        // This callback has no code to fail with. The library catches the exception, and ends the run.
        detail::keep_exception();
        throw;
      }
    };
    const auto held = std::make_shared<Log>(log);
    keep_alive(held);
    return change(rmopt_solver_set_log, log ? function : nullptr, held.get());
  }

  /// Begins a new run at a model's own start or a random point, or at x.
  Solver& start() { return change(rmopt_solver_start, nullptr, 0); }
  Solver& start(ConstSpan x) { return change(rmopt_solver_start, detail::never_null(x), x.size()); }

  /// One iteration, or as many as it takes to stop. In place of returning kFailed they throw: a callback's own
  /// exception, or else an Error. The solver then still has its best point, statistics and history.
  StopReason step() { return static_cast<StopReason>(detail::query<std::int32_t>(rmopt_solver_step, handle())); }
  StopReason run() { return static_cast<StopReason>(detail::query<std::int32_t>(rmopt_solver_run, handle())); }

  /// It may be called from any thread, and from a signal handler.
  void request_stop() const noexcept { rmopt_solver_request_stop(handle()); }

  void point(Span x) const { detail::call(rmopt_solver_get_point, handle(), x, x.size()); }
  [[nodiscard]] Vector point() const {
    return detail::filled(size_, [&](Span x) { point(x); });
  }

  void iterate(Index iteration, Span x) const {
    detail::call(rmopt_solver_get_iterate, handle(), iteration, x, x.size());
  }
  [[nodiscard]] Vector iterate(Index iteration) const {
    return detail::filled(size_, [&](Span x) { iterate(iteration, x); });
  }

  /// "gradient", "prox_point" or "multiplier".
  [[nodiscard]] Vector array(std::string_view name) const { return list(rmopt_solver_get_array, name); }
  [[nodiscard]] Vector history(std::string_view name) const { return list(rmopt_solver_get_history, name); }
  double statistic(std::string_view name) const {
    return detail::query<double>(rmopt_solver_get_statistic, handle(), name);
  }

  StopReason stop_reason() const {
    return static_cast<StopReason>(detail::query<std::int32_t>(rmopt_solver_get_stop_reason, handle()));
  }
  std::string algorithm() const { return detail::query<const char*>(rmopt_solver_get_algorithm, handle()); }
  std::string message() const { return detail::query<const char*>(rmopt_solver_get_message, handle()); }
  std::string report() const { return detail::query<const char*>(rmopt_solver_get_report, handle()); }

 private:
  // A view, so that a closure need not know where its Solver has been moved to.
  Solver(const rmopt_solver* borrowed, Index size) : Handle(const_cast<CType*>(borrowed), [](CType*) {}), size_(size) {}

  template <class Setter, class... Arguments>
  Solver& change(Setter setter, Arguments... arguments) {
    detail::call(setter, handle(), arguments...);
    return *this;
  }

  template <class Number>
  Index whole(std::string_view option, Number value) const {
    const auto real = static_cast<long double>(value);
    if (real == std::trunc(real) && std::abs(real) < 0x1p63L) return static_cast<Index>(value);
    // A wrong name is the better thing to report.
    get_int(option);
    char digits[32];
    std::snprintf(digits, sizeof digits, "%.15Lg", real);
    detail::refuse("option \"" + std::string(option) + "\" is " + digits + "; it must be a whole number below 2^63");
  }

  template <class Function>
  Vector list(Function function, std::string_view name) const {
    const auto count = detail::query<Index>(function, handle(), name, nullptr, 0);
    return detail::filled(count, [&](Span values) { detail::query<Index>(function, handle(), name, values, count); });
  }

  Index size_;
};

}  // namespace v1
}  // namespace rmopt
