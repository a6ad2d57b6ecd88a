#include <rmopt/catalogue.h>

#include "capi/boundary.hpp"
#include "solvers/loop/common_options.hpp"
#include "solvers/loop/statistics.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

const AlgorithmEntry& auto_entry() {
  static const AlgorithmEntry entry{
      .name = "auto", .help = "Picks an algorithm from the parts of the problem.", .options = common_options()};
  return entry;
}

const AlgorithmEntry& listed(const char* algorithm) {
  const std::string_view name = string_argument(algorithm, "algorithm");
  return name == "auto" ? auto_entry() : find_algorithm(name);
}

Index algorithm_count() { return static_cast<Index>(algorithms().size()) + 1; }

Index checked(Index index, Index count) {
  require(index >= 0 && index < count, "index is ", index, "; it must be from 0 to ", count - 1);
  return index;
}

}  // namespace

rmopt_status rmopt_algorithm_count(int64_t* count) {
  return query(count, [] { return algorithm_count(); });
}

rmopt_status rmopt_algorithm_at(int64_t index, const char** name, const char** help) {
  return guard([&] {
    const AlgorithmEntry& entry = checked(index, algorithm_count()) == 0 ? auto_entry() : algorithms()[index - 1];
    set_optional(name, entry.name);
    set_optional(help, entry.help);
  });
}

rmopt_status rmopt_option_count(const char* algorithm, int64_t* count) {
  return query(count, [&] { return std::ssize(listed(algorithm).options); });
}

rmopt_status rmopt_option_at(const char* algorithm, int64_t index, const char** name, int32_t* type,
                             const char** default_value, const char** range, const char** help) {
  return guard([&] {
    const Options& options = listed(algorithm).options;
    const Option& option = options[checked(index, std::ssize(options))];
    set_optional(name, option.name);
    set_optional(type, static_cast<int32_t>(option.type));
    set_optional(default_value, option.initial_text.c_str());
    set_optional(range, option.range_text.c_str());
    set_optional(help, option.help);
  });
}

rmopt_status rmopt_statistic_count(const char* algorithm, int64_t* count) {
  return query(count, [&] { return statistic_count(listed(algorithm)); });
}

rmopt_status rmopt_statistic_at(const char* algorithm, int64_t index, const char** name, const char** help) {
  return guard([&] {
    const AlgorithmEntry& entry = listed(algorithm);
    const Statistic& statistic = statistic_at(entry, checked(index, statistic_count(entry)));
    set_optional(name, statistic.name);
    set_optional(help, statistic.help);
  });
}
