#pragma once

#include <string_view>

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// A copy of a user's n×n matrix, made exactly symmetric. Refuses one that is not finite, or not symmetric to the
/// digits of single precision, and names the entry.
Buffer symmetric_copy(std::string_view name, ConstSpan a, Index n);

}  // namespace rmopt
