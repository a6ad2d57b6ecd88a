#pragma once

#include <cstdint>

#include "solvers/loop/options.hpp"

namespace rmopt {

/// The options of every algorithm.
const Options& common_options();

/// Their values, read once for the run loop.
struct Controls {
  explicit Controls(const Settings& settings);

  std::optional<double> tolerance;
  std::optional<double> relative_tolerance;
  double step_tolerance;
  double cost_tolerance;
  Index max_iterations;
  Index max_evaluations;
  Index max_objective_calls;
  double max_seconds;
  std::uint64_t seed;
  Index starts;
  Index threads;
  std::optional<Index> verbosity;
  Index keep_iterates;
  Index keep_history;
  Index reserve_history;
};

}  // namespace rmopt
