#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry mirror_descent_entry();
AlgorithmEntry stochastic_mirror_descent_entry();
AlgorithmEntry curvilinear_entry();
AlgorithmEntry stochastic_curvilinear_entry();

}  // namespace rmopt
