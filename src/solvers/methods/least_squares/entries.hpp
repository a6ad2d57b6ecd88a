#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry levenberg_marquardt_entry();

}  // namespace rmopt
