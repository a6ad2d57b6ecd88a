#include "solvers/loop/common_options.hpp"

namespace rmopt {

const Options& common_options() {
  static const Options options{
      Option::real("tolerance", kAutomatic, kNonnegative,
                   "Converged when the stationarity is at most this. Set alone, it replaces the relative test.",
                   Unit::kCost),
      Option::real("relative_tolerance", 1e-8, {0, 1, true},
                   "Converged when a Newton step would move the point by at most this part of its size."),
      Option::real("step_tolerance", 0, kNonnegative,
                   "Stop with a small change when the array of the point moves by at most this; 0 is off."),
      Option::real("cost_tolerance", 0, kNonnegative,
                   "Stop with a small change when the cost changes by at most this; 0 is off.", Unit::kCost),
      Option::integer("max_iterations", 10000, 0, kUnlimited, "The most iterations since the start."),
      Option::integer("max_evaluations", kUnlimited, 1, kUnlimited, "The most evaluations since the start."),
      Option::integer("max_objective_calls", kUnlimited, 1, kUnlimited,
                      "The most calls of the objective since the start, with those of differences."),
      Option::real("max_seconds", kInfinity, {0, kInfinity, true, true},
                   "The most seconds spent in start, step and run since the start."),
      Option::integer("seed", 0, 0, kUnlimited, "Seeds the default start and all sampling."),
      Option::integer("starts", 1, 1, kUnlimited,
                      "How many starts to run from, one after the other: the given or default one, and then seeded "
                      "ones. The result is the best, and the limits hold for all of them together."),
      Option::integer(
          "threads", 0, 0, 1024,
          "The most threads for the library's own kernels; 0 is one for each core, or OMP_NUM_THREADS. Results do not "
          "depend on it."),
      Option::integer("verbosity", kAutomatic, 0, 2,
                      "0 is silent, 1 gives a final report, 2 adds a line for each iteration. Automatic is 2 with a "
                      "log callback and 0 without."),
      Option::integer("keep_iterates", 0, -1, kUnlimited, "How many of the latest iterates to keep; -1 for all."),
      Option::integer("keep_history", 1, 0, 2,
                      "0 keeps no history, 1 every statistic but the feasibility, 2 that too, at the price of a pass "
                      "over each iterate."),
      Option::integer("reserve_history", 1024, 0, 100000000,
                      "Iterations of history to make room for at the start; beyond them, a step may allocate."),
  };
  return options;
}

Controls::Controls(const Settings& settings)
    : tolerance(settings.optional_real("tolerance")),
      step_tolerance(settings.real("step_tolerance")),
      cost_tolerance(settings.real("cost_tolerance")),
      max_iterations(settings.integer("max_iterations")),
      max_evaluations(settings.integer("max_evaluations")),
      max_objective_calls(settings.integer("max_objective_calls")),
      max_seconds(settings.real("max_seconds")),
      seed(settings.integer("seed")),
      starts(settings.integer("starts")),
      threads(settings.integer("threads")),
      verbosity(settings.optional_integer("verbosity")),
      keep_iterates(settings.integer("keep_iterates")),
      keep_history(settings.integer("keep_history")),
      reserve_history(settings.integer("reserve_history")) {
  if (!tolerance || settings.is_set("relative_tolerance")) relative_tolerance = settings.real("relative_tolerance");
}

}  // namespace rmopt
