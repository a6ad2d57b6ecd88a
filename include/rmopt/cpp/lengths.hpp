// The checks of lengths that C cannot make, because it takes one length for several arrays, or none.
#pragma once

#include <rmopt/cpp/span.hpp>

#include <initializer_list>
#include <string>

namespace rmopt {
inline namespace v1 {

namespace detail {

/// The length that the spans share.
template <class First, class... Rest>
Index same_size(const char* names, First first, Rest... rest) {
  if (((rest.size() == first.size()) && ...)) return first.size();
  refuse(names + (" have the lengths " + std::to_string(first.size())) + ((", " + std::to_string(rest.size())) + ...) +
         "; they must be equal");
}

/// The length of two bounds, of which one may be left out.
inline Index bounds_size(ConstSpan lower, ConstSpan upper) {
  return lower.empty() || upper.empty() ? lower.size() + upper.size() : same_size("lower and upper", lower, upper);
}

/// Gives back an array whose length is the product of `sizes`.
template <class T>
BasicSpan<T> shaped(const char* name, BasicSpan<T> array, IndexSpan sizes) {
  // In floating point the product cannot wrap round to a length that fits.
  double product = 1;
  for (const Index size : sizes) product *= static_cast<double>(size);
  if (product == static_cast<double>(array.size())) return array;
  std::string wanted;
  for (const Index size : sizes) wanted += (wanted.empty() ? "" : " x ") + std::to_string(size);
  refuse(name + (" has the length " + std::to_string(array.size())) + "; it must be " + (sizes.empty() ? "1" : wanted));
}

/// The same for an array that may be left out.
template <class T>
BasicSpan<T> shaped_or_empty(const char* name, BasicSpan<T> array, IndexSpan sizes) {
  return array.empty() ? array : shaped(name, array, sizes);
}

/// For a point where NULL would ask for a random one: an empty array must be refused instead.
inline const double* never_null(ConstSpan x) {
  static constexpr double kNothing = 0;
  return x.empty() ? &kNothing : x.data();
}

}  // namespace detail

}  // namespace v1
}  // namespace rmopt
