#pragma once

#include <concepts>
#include <string>
#include <string_view>

#include "support/span.hpp"

namespace rmopt {

/// One piece of a message: a string, an integer, or a real number to six digits, whatever the locale.
class TextPiece {
 public:
  TextPiece(const char* value) : string_(value) {}
  TextPiece(std::string_view value) : string_(value) {}
  TextPiece(const std::string& value) : string_(value) {}
  TextPiece(double value) : kind_(Kind::kReal), real_(value) {}
  template <std::integral T>
  TextPiece(T value) : kind_(Kind::kInteger), integer_(static_cast<Index>(value)) {}

  void append_to(std::string& out) const;

 private:
  enum class Kind { kString, kInteger, kReal };
  Kind kind_ = Kind::kString;
  std::string_view string_;
  Index integer_ = 0;
  double real_ = 0;
};

std::string concatenate(std::initializer_list<TextPiece> pieces);

/// text("Stiefel(", n, ", ", p, ")")
template <class... Pieces>
std::string text(const Pieces&... pieces) {
  return concatenate({TextPiece(pieces)...});
}

/// Adds to `out`, and allocates only if that has no room.
template <class... Pieces>
void append(std::string& out, const Pieces&... pieces) {
  (TextPiece(pieces).append_to(out), ...);
}

/// `value` as d.ddde±xx with `decimals` digits after the point.
std::string scientific(double value, int decimals);

/// "a, b or c".
std::string alternatives(BasicSpan<const std::string_view> names);

/// The end of a message about an unknown name: the nearest of `known` if one is near, otherwise all of them.
std::string suggestion(std::string_view name, BasicSpan<const std::string_view> known);

}  // namespace rmopt
