#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry variance_reduced_gradient_entry();
AlgorithmEntry adam_entry();

}  // namespace rmopt
