#pragma once

#include <string_view>

#include "support/error.hpp"
#include "support/span.hpp"

// Checks on what a user passes in. Each throws kInvalidArgument with the name and the value.
namespace rmopt {

/// The most doubles in any one array: BLAS and LAPACK count in 32-bit integers.
inline constexpr Index kMaxSize = 2147483647;

/// Returns `value`, which must lie in [1, kMaxSize].
Index positive_size(std::string_view name, Index value);

/// Returns rows × cols, each of which must be positive, and the product at most kMaxSize.
Index checked_product(std::string_view name, Index rows, Index cols);

/// Returns `value`, which must be finite and above zero.
double positive_number(std::string_view name, double value);

/// Returns `value`, which must be finite and at least zero.
double nonnegative_number(std::string_view name, double value);

/// Names the first entry that is NaN or infinite.
void require_finite(std::string_view name, ConstSpan values);

/// Throws kOutOfMemory if `doubles` values cannot fit in the machine. The operating system would grant such a
/// request and kill the process later.
void require_memory(std::string_view name, double doubles);

}  // namespace rmopt
