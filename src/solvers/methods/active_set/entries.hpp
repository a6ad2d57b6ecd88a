#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry projected_lbfgs_entry();
AlgorithmEntry proximal_newton_entry();

}  // namespace rmopt
