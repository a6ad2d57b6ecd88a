#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// He et al., (1.2): ½ tr XᵀLX + (β/4) ρᵀL⁻¹ρ on Stiefel(m, p), where ρ = diag(XXᵀ) and L = tridiag(−1, 2, −1).
Problem kohn_sham(Index m, Index p, double beta);

/// −tr XᵀAX on Grassmann(n, p), for a symmetric A: its minimum is at the p largest eigenvalues.
Problem eigenspace(ConstSpan a, Index n, Index p);

}  // namespace rmopt
