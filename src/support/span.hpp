#pragma once

#include <concepts>
#include <cstdint>

namespace rmopt {

/// Sizes and positions. Signed, so that differences and downward loops need no care.
using Index = std::int64_t;

/// A view of contiguous values that someone else owns.
template <class T>
class BasicSpan {
 public:
  constexpr BasicSpan() = default;
  constexpr BasicSpan(T* data, Index size) : data_(data), size_(size) {}

  template <class Container>
  requires requires(Container& c) {
    { c.data() } -> std::convertible_to<T*>;
    c.begin();
  }
  // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): it copies other spans correctly too.
  constexpr BasicSpan(Container&& values) : data_(values.data()), size_(static_cast<Index>(values.size())) {}

  constexpr T* data() const { return data_; }
  constexpr Index size() const { return size_; }
  constexpr bool empty() const { return size_ == 0; }
  constexpr T* begin() const { return data_; }
  constexpr T* end() const { return data_ + size_; }
  constexpr T& operator[](Index i) const { return data_[i]; }
  constexpr BasicSpan part(Index offset, Index count) const { return {data_ + offset, count}; }

 private:
  T* data_ = nullptr;
  Index size_ = 0;
};

using Span = BasicSpan<double>;
using ConstSpan = BasicSpan<const double>;

}  // namespace rmopt
