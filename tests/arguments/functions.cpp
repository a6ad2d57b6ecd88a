#include "arguments/functions.hpp"

#include <algorithm>
#include <stdexcept>

#include "arguments/rows.hpp"

namespace arguments {
namespace {

std::vector<Row>& all_rows() {
  static std::vector<Row> rows;
  return rows;
}

// In the order of the names, so that a seed gives the same calls in whatever order the files were linked.
std::vector<Function> make_table() {
  std::sort(all_rows().begin(), all_rows().end(),
            [](const Row& a, const Row& b) { return std::string(a.name) < b.name; });
  std::vector<Function> table;
  for (const Row& row : all_rows()) table.emplace_back(row.entry, row.name, row.words);
  return table;
}

}  // namespace

Rows::Rows(std::initializer_list<Row> rows) { all_rows().insert(all_rows().end(), rows); }

const std::vector<Function>& functions() {
  static const std::vector<Function> table = make_table();
  return table;
}

const Function& function_named(const std::string& name) {
  for (const Function& function : functions()) {
    if (function.name == name) return function;
  }
  throw std::logic_error(name + " is not in the table");
}

}  // namespace arguments
