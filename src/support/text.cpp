#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <vector>

namespace rmopt {
namespace {

std::string formatted(double value, std::chars_format format, int precision) {
  if (std::isnan(value)) return "NaN";
  std::array<char, 64> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, precision).ptr};
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const std::size_t replaced = diagonal + (letter == b[j] ? 0 : 1);
      diagonal = row[j + 1];
      row[j + 1] = std::min({replaced, row[j] + 1, row[j + 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

void TextPiece::append_to(std::string& out) const {
  if (kind_ == Kind::kString) out += string_;
  if (kind_ == Kind::kInteger) out += std::to_string(integer_);
  if (kind_ == Kind::kReal) out += formatted(real_, std::chars_format::general, 6);
}

std::string concatenate(std::initializer_list<TextPiece> pieces) {
  std::string out;
  for (const TextPiece& piece : pieces) piece.append_to(out);
  return out;
}

std::string scientific(double value, int decimals) { return formatted(value, std::chars_format::scientific, decimals); }

std::string alternatives(BasicSpan<const std::string_view> names) {
  std::string out;
  for (Index i = 0; i < names.size(); ++i) {
    if (i > 0) out += i + 1 == names.size() ? " or " : ", ";
    out += names[i];
  }
  return out;
}

std::string suggestion(std::string_view name, BasicSpan<const std::string_view> known) {
  if (known.empty()) return "there are none to choose from";
  name = name.substr(0, 64);  // No known name is longer, and the search takes time for each letter.
  const std::string_view nearest = *std::min_element(
      known.begin(), known.end(), [&](auto a, auto b) { return edit_distance(name, a) < edit_distance(name, b); });
  if (2 * edit_distance(name, nearest) <= std::max(name.size(), nearest.size())) {
    return text("did you mean \"", nearest, "\"?");
  }
  return "use " + alternatives(known);
}

}  // namespace rmopt
