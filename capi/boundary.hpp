#pragma once

#include <rmopt/base.h>

#include <string_view>

#include "support/error.hpp"
#include "support/function_ref.hpp"

// What every C entry point is made of: checks of raw arguments, and the translation of exceptions to status codes.
namespace rmopt::capi {

/// Runs `body` InLibrary, and turns whatever it throws into a status and the thread's last error. Only the end of the
/// thread passes through.
rmopt_status guard(FunctionRef<void()> body);

/// What `pointer` points to, or an error that gives its `name`.
template <class T>
T& required(T* pointer, std::string_view name) {
  require(pointer != nullptr, name, " is NULL");
  return *pointer;
}

std::string_view string_argument(const char* value, std::string_view name);

/// An array of `size` values, which may be NULL only if that is 0.
template <class T>
BasicSpan<T> array_argument(T* data, Index size, std::string_view name) {
  require(size >= 0 && size <= INT32_MAX, "the size of ", name, " is ", size, "; it must be from 0 to ", INT32_MAX);
  require(data != nullptr || size == 0, name, " is NULL");
  return {data, size};
}

ConstSpan matrix_argument(const double* data, Index rows, Index cols, std::string_view name);

/// For an output that the caller may decline with NULL.
template <class T, class Value>
void set_optional(T* out, const Value& value) {
  if (out != nullptr) *out = value;
}

/// Writes the one result of `body` to `*out`.
template <class T, class Body>
rmopt_status query(T* out, const Body& body) {
  return guard([&] {
    T& result = required(out, "the output pointer");
    result = body();
  });
}

/// Makes a handle of what `make` returns. `*out` is NULL if that fails.
template <class Handle, class Make>
rmopt_status create(Handle** out, const Make& make) {
  set_optional(out, nullptr);
  return query(out, [&] { return new Handle(make()); });
}

}  // namespace rmopt::capi
