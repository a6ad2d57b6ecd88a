#pragma once

#include <rmopt/solver.h>

#include <atomic>
#include <string>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "solvers/loop/solver.hpp"

/// Its object is only a lifeline.
struct rmopt_solver : rmopt::capi::Shared<rmopt::Lifeline> {
  explicit rmopt_solver(std::pair<const rmopt::Problem&, std::string_view> problem_and_algorithm);

  /// Sends text to the log, a line at a time, if the verbosity is at least `level`.
  void say(rmopt::Index level, std::string (*make_text)(const rmopt::Solver&)) const;

  rmopt::Solver solver;
  rmopt::capi::Callback<rmopt_progress_fn> progress{"progress", nullptr, nullptr};
  rmopt_log_fn log = nullptr;
  void* log_user = nullptr;
  mutable std::string report;

  /// While a call that changes the solver is under way, during which callbacks may only query it.
  std::atomic<bool> is_busy = false;
  bool is_doomed = false;
};
