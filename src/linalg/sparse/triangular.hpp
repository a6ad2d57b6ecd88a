#pragma once

#include <cstdint>

#include "support/span.hpp"

namespace rmopt {

/// A run of columns of a sparse lower triangular L that have the same rows below their own. It is a dense, column-major
/// matrix whose top square is triangular.
struct Supernode {
  double* values;
  const std::int32_t* rows;  ///< Its own columns come first.
  std::int32_t height;
  std::int32_t width;
};

// Most supernodes are so small that a call of BLAS for each, as CHOLMOD makes, takes several times as long as their
// arithmetic. Both take an array like b from the Scratch.

/// b = L⁻¹b.
void solve_lower(BasicSpan<const Supernode> l, Span b);
/// b = L⁻ᵀb.
void solve_lower_adjoint(BasicSpan<const Supernode> l, Span b);

}  // namespace rmopt
