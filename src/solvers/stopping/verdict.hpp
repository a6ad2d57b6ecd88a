#pragma once

#include <string>

#include "solvers/loop/solver.hpp"

namespace rmopt {

inline constexpr std::size_t kLongestVerdict = 1024;

/// Says why a run stopped and what to do about it. After a stall it checks the gradient against the cost.
void write_verdict(StepResult result, const Solver& solver, Differences& differences, std::string& out);

}  // namespace rmopt
