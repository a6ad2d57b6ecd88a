#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// include/rmopt/models/nonnegative_factorisation.h says what it minimises.
Problem nonnegative_factorisation(MatrixView<const double> data, Index rank);

}  // namespace rmopt
