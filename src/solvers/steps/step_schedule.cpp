#include "solvers/steps/step_schedule.hpp"

#include <cmath>

namespace rmopt {

Options StepSchedule::options() {
  return {
      Option::choice("step_rule", "decaying", {"constant", "decaying"},
                     "A decaying step k is step_size * (1 + k / decay_delay)^(-decay_power)."),
      Option::real("step_size", kAutomatic, kPositive, "The first step. Automatic takes it from the curvature.",
                   Unit::kInverseCost),
      Option::real("decay_power", 0.5, {0, 1, false, true}, "How fast a decaying step falls."),
      Option::real("decay_delay", 10, kPositive, "The iterations before a decaying step has fallen by much."),
  };
}

StepSchedule::StepSchedule(const Settings& settings)
    : given_(settings.optional_real("step_size")),
      power_(settings.choice("step_rule") == "decaying" ? settings.real("decay_power") : 0),
      delay_(settings.real("decay_delay")) {}

double StepSchedule::at(Index iteration) const {
  return given_.value_or(first_) * std::pow(1 + static_cast<double>(iteration) / delay_, -power_);
}

}  // namespace rmopt
