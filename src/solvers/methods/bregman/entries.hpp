#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry bregman_entry();
AlgorithmEntry bregman_projection_entry();
AlgorithmEntry stochastic_bregman_entry();
AlgorithmEntry stochastic_bregman_projection_entry();
AlgorithmEntry proximal_gradient_entry();

}  // namespace rmopt
