#pragma once

#include "problem/problem.hpp"

namespace rmopt {

/// Marks a problem in which the user has chosen an update, a surrogate or the like for a block. Only block MM follows
/// those choices, so a method that `auto` would try before it looks for this mark.
struct BlockChoicesMark final : Extension {};

}  // namespace rmopt
