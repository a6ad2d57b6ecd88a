#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry lbfgs_entry();
AlgorithmEntry trust_region_entry();
AlgorithmEntry conjugate_gradient_entry();
AlgorithmEntry gradient_descent_entry();

}  // namespace rmopt
