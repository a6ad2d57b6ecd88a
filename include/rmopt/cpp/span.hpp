// Views of arrays.
#pragma once

#include <rmopt/cpp/error.hpp>

#include <complex>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace rmopt {
inline namespace v1 {

using Index = std::int64_t;

/// An array that a function returns.
using Vector = std::vector<double>;

namespace detail {

template <class Container>
using ElementOf = std::remove_pointer_t<decltype(std::data(std::declval<Container&>()))>;

template <class T>
inline constexpr bool kIsComplex = std::is_same_v<std::remove_const_t<T>, std::complex<double>>;

/// Whether an array of From can be read, or written, as one of To.
template <class From, class To>
inline constexpr bool kViewsAs = std::is_same_v<From, To> || std::is_same_v<const From, To> ||
                                 (kIsComplex<From> && std::is_same_v<To, const double>) ||
                                 (std::is_same_v<From, std::complex<double>> && std::is_same_v<To, double>);

template <class Container, class = void>
inline constexpr bool kHasStrides = false;
template <class Container>
inline constexpr bool kHasStrides<Container, std::void_t<decltype(std::declval<Container&>().colStride())>> = true;

/// Eigen's blocks, transposes and row-major matrices have data() and size() too, which do not describe their entries.
template <class Matrix>
void require_packed(const Matrix& m) {
  if (m.size() == 0 || ((m.rows() == 1 || m.rowStride() == 1) && (m.cols() == 1 || m.colStride() == m.rows()))) return;
  refuse("a " + std::to_string(m.rows()) + " x " + std::to_string(m.cols()) + " matrix has the strides " +
         std::to_string(m.rowStride()) + " and " + std::to_string(m.colStride()) +
         "; rmopt's arrays are column-major with no gaps, so copy it into such a matrix");
}

}  // namespace detail

/// A pointer and a length. It owns nothing, so it must not outlive what it was made from.
template <class T>
class BasicSpan {
 public:
  using value_type = std::remove_const_t<T>;

  constexpr BasicSpan() noexcept = default;

  template <class Size, std::enable_if_t<std::is_integral_v<Size>, int> = 0>
  constexpr BasicSpan(T* data, Size size) noexcept : data_(data), size_(static_cast<Index>(size)) {}

  /// Views a built-in array, or anything with data() and size(): std::vector, std::array, std::span, an Eigen matrix or
  /// map. A span of doubles takes complex numbers too, as two doubles each.
  template <class Container, class Element = detail::ElementOf<Container>,
            std::enable_if_t<detail::kViewsAs<Element, T>, int> = 0>
  BasicSpan(Container&& container)
      : data_(reinterpret_cast<T*>(std::data(container))),
        size_(static_cast<Index>(std::size(container)) *
              (detail::kIsComplex<Element> && !detail::kIsComplex<T> ? 2 : 1)) {
    if constexpr (detail::kHasStrides<Container>) detail::require_packed(container);
  }

  /// For an argument such as {1, 0, 0}, which lasts until the end of the statement.
  template <class U = T, std::enable_if_t<std::is_const_v<U>, int> = 0>
  constexpr BasicSpan(std::initializer_list<value_type> list) noexcept : BasicSpan(std::data(list), list.size()) {}

  constexpr T* data() const noexcept { return data_; }
  constexpr Index size() const noexcept { return size_; }
  constexpr bool empty() const noexcept { return size_ == 0; }
  constexpr T* begin() const noexcept { return data_; }
  constexpr T* end() const noexcept { return data_ + size_; }
  constexpr T& operator[](Index i) const noexcept { return data_[i]; }

  /// The `count` entries from `offset` on, such as those of one block of a product.
  BasicSpan subspan(Index offset, Index count) const {
    if (offset >= 0 && count >= 0 && count <= size_ - offset) return {data_ + offset, count};
    detail::refuse("a span of " + std::to_string(size_) + " entries does not hold " + std::to_string(count) +
                   " from the offset " + std::to_string(offset));
  }

  /// The same doubles, read in pairs.
  auto as_complex() const {
    static_assert(std::is_same_v<value_type, double>, "only doubles can be read as complex numbers");
    using Complex = std::conditional_t<std::is_const_v<T>, const std::complex<double>, std::complex<double>>;
    if (size_ % 2 != 0) detail::refuse("complex numbers take two doubles each, and there are " + std::to_string(size_));
    return BasicSpan<Complex>(reinterpret_cast<Complex*>(data_), size_ / 2);
  }

 private:
  T* data_ = nullptr;
  Index size_ = 0;
};

using Span = BasicSpan<double>;
using ConstSpan = BasicSpan<const double>;
using IndexSpan = BasicSpan<const Index>;

}  // namespace v1
}  // namespace rmopt
