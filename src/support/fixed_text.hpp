#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

namespace rmopt {

/// Text that needs no destructor, cut to fit. For a thread_local: exit() destroys those before it calls the program's
/// handlers, which may still use the library.
class FixedText {
 public:
  FixedText() = default;
  FixedText(const std::string& text) {
    std::copy_n(text.data(), std::min(text.size(), characters_.size() - 1), characters_.data());
  }

  const char* c_str() const { return characters_.data(); }
  std::size_t find(std::string_view part) const { return std::string_view(c_str()).find(part); }
  std::string substr(std::size_t first) const { return std::string(c_str()).substr(first); }

 private:
  std::array<char, 1024> characters_{};
};

}  // namespace rmopt
