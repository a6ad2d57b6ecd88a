#pragma once

#include <string>

#include "solvers/loop/solver.hpp"

// What a solver tells a person. The text has no newline at its end.
namespace rmopt {

/// The title and the column heads of the iteration log.
std::string log_header(const Solver& solver);

std::string log_line(const Solver& solver);

/// The state of the run, in a few lines.
std::string report(const Solver& solver);

}  // namespace rmopt
