#include "arguments/flaws.hpp"

namespace arguments {
namespace {

using Texts = std::vector<std::string>;

Texts bad_integers(const Parameter& parameter) {
  const int64_t right = std::stoll(parameter.values[0]);
  std::vector<int64_t> bad{-2, INT64_MIN};
  // The last would pass for the right one in 32 bits.
  if (parameter.role != "capacity") bad.insert(bad.end(), {INT64_MAX, int64_t{1} << 31, (int64_t{1} << 32) + right});
  if (parameter.role != "index") bad.insert(bad.end(), {0, -1});
  if (parameter.role == "length" || parameter.role == "capacity") bad.push_back(right - 1);
  if (parameter.role == "length") bad.push_back(right + 1);
  Texts texts;
  for (const int64_t value : bad) texts.push_back(std::to_string(value));
  return texts;
}

Texts bad_values(const Parameter& parameter) {
  const bool takes_any = parameter.role == "any";
  if (parameter.type == kInteger) return takes_any ? Texts{} : bad_integers(parameter);
  if (parameter.type == kFlag) return takes_any ? Texts{} : Texts{"-1", "32", "2147483647", "-2147483648"};
  if (parameter.type == kReal) return {"NaN", "inf", "-inf", "-1"};
  if (parameter.type == kString && !takes_any) return {"NULL", "", "%s%n\xff", std::string(2000, 'x')};
  // The library never looks at `user`.
  return parameter.is_optional || parameter.type == kUser ? Texts{} : Texts{"NULL"};
}

Texts bad_entries(const Parameter& parameter) {
  if (parameter.type == kReals) return parameter.role == "bound" ? Texts{"NaN"} : Texts{"NaN", "inf", "-inf"};
  if (parameter.type == kIntegers) return {"-2", "2147483648", "9223372036854775807", "-9223372036854775808"};
  if (parameter.type == kOperations) return {"NULL", "no_such_name"};
  return parameter.type == kFactors || parameter.type == kGeometry ? Texts{"NULL"} : Texts{};
}

}  // namespace

std::vector<Flaw> flaws_of(const Function& function) {
  std::vector<Flaw> flaws;
  for (const Parameter& parameter : function.parameters) {
    for (const std::string& text : bad_values(parameter)) flaws.push_back({&parameter, text});
    for (const std::string& text : bad_entries(parameter)) flaws.push_back({&parameter, text, true});
  }
  return flaws;
}

}  // namespace arguments
