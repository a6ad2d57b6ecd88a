#pragma once

#include "solvers/registry.hpp"

namespace rmopt {

AlgorithmEntry block_mm_entry();

}  // namespace rmopt
