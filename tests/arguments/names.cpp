#include "arguments/names.hpp"

#include "arguments/signature.hpp"

namespace arguments {

Names algorithm_names() {
  Names names;
  for (const char* name = nullptr; rmopt_algorithm_at(std::ssize(names), &name, nullptr) == RMOPT_OK;) {
    names.emplace_back(name);
  }
  return names;
}

Names option_names(const char* algorithm, int32_t type) {
  Names names;
  int64_t count = 0;
  rmopt_option_count(algorithm, &count);
  for (int64_t i = 0; i < count; ++i) {
    const char* name = nullptr;
    int32_t actual = 0;
    rmopt_option_at(algorithm, i, &name, &actual, nullptr, nullptr, nullptr);
    if (actual == type) names.emplace_back(name);
  }
  return names;
}

Names choice_names(const char* algorithm, const std::string& option) {
  Names names;
  int64_t count = 0;
  rmopt_option_count(algorithm, &count);
  for (int64_t i = 0; i < count; ++i) {
    const char* name = nullptr;
    const char* range = nullptr;
    rmopt_option_at(algorithm, i, &name, nullptr, nullptr, &range, nullptr);
    if (name == option) names = split(range, ", ");
  }
  std::erase(names, "or");
  names.emplace_back("auto");
  return names;
}

Names statistic_names(const char* algorithm) {
  Names names;
  for (const char* name = nullptr; rmopt_statistic_at(algorithm, std::ssize(names), &name, nullptr) == RMOPT_OK;) {
    names.emplace_back(name);
  }
  return names;
}

}  // namespace arguments
