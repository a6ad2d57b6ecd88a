#pragma once

#include <string_view>

#include "support/span.hpp"

namespace rmopt {

/// Returns the sum of the squares of an array with these `sizes`, whose first index runs fastest. Refuses it if that
/// overflows, or if an entry is not finite, and then gives the entry's subscripts.
double checked_square_sum(std::string_view name, ConstSpan values, BasicSpan<const Index> sizes);

}  // namespace rmopt
