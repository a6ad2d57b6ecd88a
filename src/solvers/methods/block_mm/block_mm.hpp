#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

AlgorithmEntry block_mm_entry();

}  // namespace rmopt
