#pragma once

#include "arguments/signature.hpp"

namespace arguments {

/// Every exported function.
const std::vector<Function>& functions();

/// Throws if there is none of this name.
const Function& function_named(const std::string& name);

}  // namespace arguments
