#pragma once

#include "linalg/matrix.hpp"
#include "problem/problem.hpp"

namespace rmopt {

/// The covariance of the listed doubles of a least-squares estimate x, as include/rmopt/least_squares.h defines it.
void write_covariance(const Problem& problem, Point x, BasicSpan<const Index> indices, bool estimates_variance,
                      MatrixView<double> out);

}  // namespace rmopt
