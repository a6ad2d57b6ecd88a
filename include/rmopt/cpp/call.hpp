// Calls into C, with failures as exceptions.
#pragma once

#include <rmopt/cpp/span.hpp>

#include <exception>
#include <string>
#include <string_view>
#include <utility>

namespace rmopt {
inline namespace v1 {

namespace detail {

/// Where a callback leaves its exception for the innermost call on this thread. Callbacks run on their caller's thread,
/// so solvers that share a closure never see each other's. It is exported so that a program and its shared libraries
/// have one between them.
RMOPT_API inline thread_local std::exception_ptr* callback_exception = nullptr;

/// From inside a handler. The first exception is the cause, so it stays.
inline void keep_exception() noexcept {
  if (callback_exception != nullptr && !*callback_exception) *callback_exception = std::current_exception();
}

/// Around a user's code, which may switch to another coroutine that makes calls of its own on this thread.
struct CallbackScope {
  std::exception_ptr* own = callback_exception;
  ~CallbackScope() { callback_exception = own; }
};

struct Terminated {
  std::string text;
  operator const char*() const { return text.c_str(); }
};

template <class T>
T to_c(T value) {
  return value;
}

template <class T>
T* to_c(BasicSpan<T> array) {
  return array.empty() ? nullptr : array.data();
}

inline Terminated to_c(std::string_view text) { return {std::string(text)}; }

template <class Function, class... Arguments>
void call(Function function, Arguments... arguments) {
  struct Frame {
    std::exception_ptr thrown;
    std::exception_ptr* outer = std::exchange(callback_exception, &thrown);
    ~Frame() { callback_exception = outer; }
  } frame;
  const rmopt_status status = function(to_c(arguments)...);
  if (frame.thrown) std::rethrow_exception(frame.thrown);
  if (status != RMOPT_OK) throw Error(static_cast<Status>(status), rmopt_last_error());
}

/// Returns what the function writes to its last argument.
template <class Result, class Function, class... Arguments>
Result query(Function function, Arguments... arguments) {
  Result result{};
  call(function, arguments..., &result);
  return result;
}

/// The same for a constructor, whose handle the result then owns.
template <class Object, class Function, class... Arguments>
Object create(Function function, Arguments... arguments) {
  return Object(query<typename Object::CType*>(function, arguments...));
}

/// A new array, which `write` fills.
template <class Write>
Vector filled(Index size, Write write) {
  Vector result(static_cast<std::size_t>(size));
  write(Span(result));
  return result;
}

}  // namespace detail

}  // namespace v1
}  // namespace rmopt
