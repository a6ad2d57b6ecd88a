#pragma once

#include <rmopt/rmopt.h>

#include <string>
#include <vector>

// The names that the library's catalogue lists.
namespace arguments {

using Names = std::vector<std::string>;

Names algorithm_names();
Names option_names(const char* algorithm, int32_t type);
/// "auto" is always among them.
Names choice_names(const char* algorithm, const std::string& option);
Names statistic_names(const char* algorithm);

}  // namespace arguments
