#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/constants.hpp"
#include "support/span.hpp"

namespace rmopt {

/// How a number changes when the cost is multiplied by a constant. A gradient norm has the unit of the cost, and the
/// step that multiplies a gradient has its inverse.
enum class Unit { kNone, kCost, kInverseCost };

/// `value` for a cost that is `scale` times as large.
double rescaled(double value, Unit unit, double scale);

/// An interval of real numbers, which includes an end only if it says so.
struct Range {
  double low;
  double high;
  bool has_low = false;
  bool has_high = false;
};

inline constexpr Range kPositive{0, kInfinity};
inline constexpr Range kNonnegative{0, kInfinity, true};
inline constexpr Range kFraction{0, 1};
inline constexpr Index kUnlimited = std::numeric_limits<Index>::max();

/// The default of an option that the algorithm works out unless the user sets it. It is listed as "auto".
inline constexpr std::nullopt_t kAutomatic = std::nullopt;

/// One row of an option table: the only place where an option's default, range and help stand.
struct Option {
  /// The values are those of the C API.
  enum class Type { kReal, kInteger, kString };

  struct Value {
    std::optional<double> real;
    std::optional<Index> integer;
    std::string_view choice;
  };

  static Option real(const char* name, std::optional<double> initial, Range range, const char* help,
                     Unit unit = Unit::kNone);
  static Option integer(const char* name, std::optional<Index> initial, Index low, Index high, const char* help);
  static Option flag(const char* name, bool initial, const char* help) { return integer(name, initial, 0, 1, help); }
  static Option choice(const char* name, const char* initial, std::vector<std::string_view> choices, const char* help);

  const char* name = nullptr;
  Type type = Type::kReal;
  const char* help = nullptr;
  Value initial;
  Unit unit = Unit::kNone;
  Range range{};
  Index low = 0;
  Index high = 0;
  std::vector<std::string_view> choices;
  std::string initial_text;
  std::string range_text;
};

using Options = std::vector<Option>;

/// Both tables. A row of `more` replaces one of the same name, which is how an algorithm changes a shared default.
Options operator+(Options options, const Options& more);

/// The row called `name`, with another default.
Option with_default(const Options& options, std::string_view name, const Option::Value& initial);

/// The values of one solver's options.
class Settings {
 public:
  /// `options` must outlive it.
  Settings(std::string_view algorithm, const Options& options);

  /// Each refuses an unknown name, the wrong type or a value out of range, and returns the option's row. An option
  /// whose default is automatic also takes the string "auto".
  Index set_real(std::string_view name, double value);
  Index set_integer(std::string_view name, Index value);
  Index set_string(std::string_view name, std::string_view value);

  bool has(std::string_view name) const;
  /// Takes over what was set in `other`, which must all be options here too.
  void adopt(const Settings& other);

  /// Makes `real` give its values for a cost that is `scale` times the user's.
  void set_scale(double scale) { scale_ = scale; }

  /// Empty if the option is automatic.
  std::optional<double> optional_real(std::string_view name) const;
  std::optional<Index> optional_integer(std::string_view name) const;
  double real(std::string_view name) const { return optional_real(name).value(); }
  Index integer(std::string_view name) const { return optional_integer(name).value(); }
  bool flag(std::string_view name) const { return integer(name) != 0; }
  std::string_view choice(std::string_view name) const;
  /// The position of the value among the option's choices, as an enum in the same order.
  template <class Enum>
  Enum choice_as(std::string_view name) const {
    return static_cast<Enum>(choice_index(name));
  }
  bool is_set(std::string_view name) const { return is_set_[find(name)]; }

  /// As the user gave it, unscaled.
  const Option::Value& value(std::string_view name, Option::Type type) const { return values_[find(name, type)]; }

 private:
  Index find(std::string_view name) const;
  Index find(std::string_view name, Option::Type type) const;
  Index choice_index(std::string_view name) const;
  Index store(Index row, const Option::Value& value);

  std::string_view algorithm_;
  const Options* options_;
  std::vector<Option::Value> values_;
  std::vector<bool> is_set_;
  double scale_ = 1;
};

}  // namespace rmopt
