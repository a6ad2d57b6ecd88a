#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>

namespace arguments {

/// Decisions that are read from bytes. Past their end every one is 0, which always stands for the ordinary case.
class Choices {
 public:
  Choices() = default;
  Choices(const uint8_t* bytes, std::size_t size) : next_(bytes), end_(bytes + size) {}

  bool is_spent() const { return next_ == end_; }
  /// From 0 to count − 1, where count ≤ 256.
  std::size_t below(std::size_t count) { return is_spent() ? 0 : *next_++ % count; }
  bool one_in(std::size_t count) { return below(count) == count - 1; }
  template <class List>
  auto among(const List& list) {
    return list[below(std::size(list))];
  }

 private:
  const uint8_t* next_ = nullptr;
  const uint8_t* end_ = nullptr;
};

}  // namespace arguments
