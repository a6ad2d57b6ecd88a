#include "solvers/loop/options.hpp"

#include <algorithm>
#include <utility>

#include "support/error.hpp"

namespace rmopt {
namespace {

std::string value_text(const Option::Value& value) {
  if (value.real) return text(*value.real);
  if (value.integer) return text(*value.integer);
  return value.choice.empty() ? "auto" : std::string(value.choice);
}

Option make_option(const char* name, Option::Type type, const char* help, const Option::Value& initial) {
  Option option;
  option.name = name;
  option.type = type;
  option.help = help;
  option.initial = initial;
  option.initial_text = value_text(initial);
  return option;
}

bool contains(const Range& range, double value) {
  return (range.has_low ? value >= range.low : value > range.low) &&
         (range.has_high ? value <= range.high : value < range.high);
}

}  // namespace

double rescaled(double value, Unit unit, double scale) {
  if (unit == Unit::kNone) return value;
  return unit == Unit::kCost ? value * scale : value / scale;
}

Option Option::real(const char* name, std::optional<double> initial, Range range, const char* help, Unit unit) {
  Option option = make_option(name, Type::kReal, help, {.real = initial});
  option.range = range;
  option.unit = unit;
  option.range_text = text(range.has_low ? "[" : "(", range.low, ", ", range.high, range.has_high ? "]" : ")");
  return option;
}

Option Option::integer(const char* name, std::optional<Index> initial, Index low, Index high, const char* help) {
  Option option = make_option(name, Type::kInteger, help, {.integer = initial});
  option.low = low;
  option.high = high;
  option.range_text = high == kUnlimited ? text("[", low, ", inf)") : text("[", low, ", ", high, "]");
  return option;
}

Option Option::choice(const char* name, const char* initial, std::vector<std::string_view> choices, const char* help) {
  Option option = make_option(name, Type::kString, help, {.choice = initial});
  option.choices = std::move(choices);
  option.range_text = alternatives(option.choices);
  return option;
}

Options operator+(Options options, const Options& more) {
  for (const Option& option : more) {
    const auto same = std::find_if(options.begin(), options.end(),
                                   [&](const Option& other) { return std::string_view(other.name) == option.name; });
    if (same != options.end()) {
      *same = option;
    } else {
      options.push_back(option);
    }
  }
  return options;
}

Option with_default(const Options& options, std::string_view name, const Option::Value& initial) {
  for (Option option : options) {
    if (option.name != name) continue;
    option.initial = initial;
    option.initial_text = value_text(initial);
    return option;
  }
  fail(Status::kInternalError, "there is no option \"", name, "\" to give a default");
}

Settings::Settings(std::string_view algorithm, const Options& options)
    : algorithm_(algorithm), options_(&options), is_set_(options.size()) {
  values_.reserve(options.size());
  for (const Option& option : options) values_.push_back(option.initial);
}

bool Settings::has(std::string_view name) const {
  return std::ranges::any_of(*options_, [&](const Option& option) { return option.name == name; });
}

void Settings::adopt(const Settings& other) {
  for (std::size_t row = 0; row < other.values_.size(); ++row) {
    const Option::Value& value = other.values_[row];
    const char* name = (*other.options_)[row].name;
    if (!other.is_set_[row]) continue;
    value.real      ? set_real(name, *value.real)
    : value.integer ? set_integer(name, *value.integer)
                    : set_string(name, value.choice);
  }
}

Index Settings::find(std::string_view name) const {
  for (std::size_t row = 0; row < options_->size(); ++row) {
    if ((*options_)[row].name == name) return static_cast<Index>(row);
  }
  std::vector<std::string_view> known;
  for (const Option& option : *options_) known.emplace_back(option.name);
  fail(Status::kUnknownName, "unknown option \"", name, "\" for ", algorithm_, "; ", suggestion(name, known));
}

Index Settings::find(std::string_view name, Option::Type type) const {
  static constexpr const char* kAdvice[] = {"a real number; use rmopt_solver_set_real or _get_real",
                                            "an integer; use rmopt_solver_set_int or _get_int",
                                            "a string; use rmopt_solver_set_string or _get_string"};
  const Index row = find(name);
  const Option::Type actual = (*options_)[row].type;
  require(actual == type, "option \"", name, "\" is ", kAdvice[static_cast<int>(actual)]);
  return row;
}

Index Settings::store(Index row, const Option::Value& value) {
  values_[row] = value;
  is_set_[row] = value.real || value.integer || !value.choice.empty();
  return row;
}

Index Settings::set_real(std::string_view name, double value) {
  const Index row = find(name, Option::Type::kReal);
  const Option& option = (*options_)[row];
  require(contains(option.range, value), "option \"", name, "\" is ", value, "; it must be in ", option.range_text);
  return store(row, {.real = value});
}

Index Settings::set_integer(std::string_view name, Index value) {
  const Index row = find(name, Option::Type::kInteger);
  const Option& option = (*options_)[row];
  require(value >= option.low && value <= option.high, "option \"", name, "\" is ", value, "; it must be in ",
          option.range_text);
  return store(row, {.integer = value});
}

Index Settings::set_string(std::string_view name, std::string_view value) {
  const Index row = find(name);
  const Option& option = (*options_)[row];
  if (value == "auto" && option.initial_text == "auto" && option.type != Option::Type::kString) return store(row, {});
  find(name, Option::Type::kString);
  const auto found = std::find(option.choices.begin(), option.choices.end(), value);
  if (found == option.choices.end()) {
    fail(Status::kUnknownName, "unknown value \"", value, "\" for option \"", name, "\"; ",
         suggestion(value, option.choices));
  }
  return store(row, {.choice = *found});
}

std::optional<double> Settings::optional_real(std::string_view name) const {
  const Index row = find(name, Option::Type::kReal);
  if (!values_[row].real) return kAutomatic;
  // A fixed default is stated for the scaled cost, so that it suits a cost of any size.
  return rescaled(*values_[row].real, (*options_)[row].unit, is_set_[row] ? scale_ : 1);
}

std::optional<Index> Settings::optional_integer(std::string_view name) const {
  return value(name, Option::Type::kInteger).integer;
}

std::string_view Settings::choice(std::string_view name) const { return value(name, Option::Type::kString).choice; }

Index Settings::choice_index(std::string_view name) const {
  const std::vector<std::string_view>& choices = (*options_)[find(name)].choices;
  return std::find(choices.begin(), choices.end(), choice(name)) - choices.begin();
}

}  // namespace rmopt
