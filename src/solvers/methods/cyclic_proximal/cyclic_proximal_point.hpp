#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry cyclic_proximal_point_entry();

}  // namespace rmopt
