// What the library offers: see rmopt/catalogue.h.
#pragma once

#include <rmopt/cpp/call.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace rmopt {
inline namespace v1 {

/// "major.minor.patch".
inline std::string version() { return rmopt_version(); }

/// "avx512", "avx2" or "baseline".
inline std::string kernel_set() { return rmopt_kernel_set(); }

enum class OptionType : std::int32_t {
  kReal = RMOPT_OPTION_REAL,
  kInt = RMOPT_OPTION_INT,
  kString = RMOPT_OPTION_STRING,
};

struct AlgorithmInfo {
  std::string name, help;
};

struct OptionInfo {
  std::string name;
  OptionType type;
  std::string default_value, range, help;
};

struct StatisticInfo {
  std::string name, help;
};

inline std::vector<AlgorithmInfo> algorithms() {
  std::vector<AlgorithmInfo> all;
  for (Index i = 0, count = detail::query<Index>(rmopt_algorithm_count); i < count; ++i) {
    const char *name = "", *help = "";
    detail::call(rmopt_algorithm_at, i, &name, &help);
    all.push_back({name, help});
  }
  return all;
}

inline std::vector<OptionInfo> options(std::string_view algorithm = "auto") {
  std::vector<OptionInfo> all;
  for (Index i = 0, count = detail::query<Index>(rmopt_option_count, algorithm); i < count; ++i) {
    const char *name = "", *default_value = "", *range = "", *help = "";
    std::int32_t type = 0;
    detail::call(rmopt_option_at, algorithm, i, &name, &type, &default_value, &range, &help);
    all.push_back({name, static_cast<OptionType>(type), default_value, range, help});
  }
  return all;
}

inline std::vector<StatisticInfo> statistics(std::string_view algorithm = "auto") {
  std::vector<StatisticInfo> all;
  for (Index i = 0, count = detail::query<Index>(rmopt_statistic_count, algorithm); i < count; ++i) {
    const char *name = "", *help = "";
    detail::call(rmopt_statistic_at, algorithm, i, &name, &help);
    all.push_back({name, help});
  }
  return all;
}

}  // namespace v1
}  // namespace rmopt
