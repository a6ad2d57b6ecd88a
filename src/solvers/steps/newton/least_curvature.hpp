#pragma once

#include <cstdint>

#include "problem/problem.hpp"

namespace rmopt {

/// The least eigenvalue of the Riemannian Hessian of f at x, from the problem's Hessian or else from differences of
/// its gradient. Writes an eigenvector of norm 1 to `direction`, unless that is empty.
double least_hessian_eigenvalue(const Problem& problem, ConstSpan x, std::uint64_t seed, Span direction);

}  // namespace rmopt
