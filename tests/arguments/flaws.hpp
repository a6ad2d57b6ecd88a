#pragma once

#include "arguments/signature.hpp"

namespace arguments {

/// One bad value for one parameter, or for the last entry of its array.
struct Flaw {
  const Parameter* parameter = nullptr;
  /// As a message should show it. "NULL" is a null pointer.
  std::string text;
  bool is_entry = false;
};

/// Those that the function must refuse when all else is as in its row.
std::vector<Flaw> flaws_of(const Function& function);

}  // namespace arguments
