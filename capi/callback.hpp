#pragma once

#include <cstdint>
#include <string_view>

#include "capi/host.hpp"
#include "support/error.hpp"
#include "support/interrupt.hpp"

namespace rmopt::capi {

[[noreturn]] void rethrow_from_callback(std::string_view name);

/// The one way into a user's function. It is never inlined, so that its arguments are worked out before it brings back
/// the host's traps.
template <class Function, class... Arguments>
[[gnu::noinline]] auto call_host(const char* name, Function function, Arguments... arguments) {
  try {
    const InHost scope;
    return function(arguments...);
  } catch (...) {
    rethrow_from_callback(name);
  }
}

/// A user's C function with its context, which is passed as the last argument.
template <class Function>
struct Callback {
  /// For messages.
  const char* name;
  Function function;
  void* user;

  explicit operator bool() const { return function != nullptr; }

  /// Whether it gave a value. Throws Interrupt if it says stop, and kCallbackFailed if it fails or throws.
  template <class... Arguments>
  bool operator()(Arguments... arguments) const {
    return callback_gave_value(call_host(name, function, arguments..., user), name);
  }

  /// The same for a callback that must have a value everywhere.
  template <class... Arguments>
  void call(Arguments... arguments) const {
    require_callback_value(call_host(name, function, arguments..., user), name);
  }
};

/// A callback that may not be NULL.
template <class Function>
Callback<Function> required_callback(const char* name, Function function, void* user) {
  require(function != nullptr, "the ", name, " callback is NULL");
  return {name, function, user};
}

/// Zeroes a callback's output array. An empty one is NULL.
double* zeroed(Span output);

}  // namespace rmopt::capi
