#pragma once

#include <functional>

#include "arguments/rules.hpp"

namespace arguments {

/// Told of each call before it is made, with no outcome, and again afterwards.
using Observer = std::function<void(const Call&, const Outcome*)>;

/// Makes the sequence of calls that `choices` spell, up to the first broken rule. Returns that, or "".
std::string drive(Choices choices, const Observer& observe);

/// An Observer that writes to stderr.
void print_call(const Call& call, const Outcome* outcome);

}  // namespace arguments
