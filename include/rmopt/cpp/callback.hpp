// Lambdas as callbacks.
#pragma once

#include <rmopt/cpp/call.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>

namespace rmopt {
inline namespace v1 {

/// What a callback that writes arrays may return. Returning nothing is kContinue.
enum class Reply : std::int32_t {
  kContinue = RMOPT_CONTINUE,
  kUndefined = RMOPT_UNDEFINED,
  kStop = RMOPT_STOP,
};

/// What a callback that gives a number returns: a double, or a Reply in its place. A lambda that returns either must be
/// declared `-> rmopt::Value`.
struct Value {
  Value(double given) : number(given) {}
  Value(Reply instead) : reply(instead) {}
  /// C's RMOPT_STOP would otherwise pass for a cost of 2.
  template <class Enum, std::enable_if_t<std::is_enum_v<Enum>, int> = 0>
  Value(Enum) = delete;

  double number = std::numeric_limits<double>::quiet_NaN();
  Reply reply = Reply::kContinue;
};

template <class Signature>
class Callback;

/// Holds any callable, also one that can only be moved, or nullptr for none. Copies share it, so threads that share a
/// problem call the same one at once. Output spans arrive zeroed, and all spans last only for the call.
template <class Result, class... Arguments>
class Callback<Result(Arguments...)> {
  template <class Given>
  static constexpr bool kAccepts = std::is_void_v<Result> || std::is_convertible_v<Given, Result> ||
                                   (std::is_void_v<Given> && std::is_same_v<Result, Reply>);

 public:
  Callback(std::nullptr_t = nullptr) noexcept {}

  template <class Function, std::enable_if_t<!std::is_same_v<Function, Callback>, int> = 0,
            class Given = std::invoke_result_t<Function&, Arguments...>, std::enable_if_t<kAccepts<Given>, int> = 0>
  Callback(Function function) {
    if constexpr (std::is_pointer_v<Function> || std::is_same_v<Function, std::function<Given(Arguments...)>>) {
      if (!function) return;
    }
    function_ = [shared = std::make_shared<Function>(std::move(function))](Arguments... arguments) -> Result {
      if constexpr (std::is_void_v<Result> || std::is_void_v<Given>) {
        std::invoke(*shared, arguments...);
        if constexpr (!std::is_void_v<Result>) return Reply::kContinue;
      } else {
        return std::invoke(*shared, arguments...);
      }
    };
  }

  explicit operator bool() const noexcept { return static_cast<bool>(function_); }
  Result operator()(Arguments... arguments) const { return function_(arguments...); }

 private:
  std::function<Result(Arguments...)> function_;
};

namespace detail {

/// An output that C leaves NULL when it is not wanted.
inline Span optional_output(double* data, Index size) { return {data, data != nullptr ? size : 0}; }

inline Reply store(Value value, double* number) {
  *number = value.number;
  return value.reply;
}

/// The code that C gets from a callback. An exception waits for the call that led here.
template <class Body>
std::int32_t answer(Body body) {
  try {
    const CallbackScope scope;
    return static_cast<std::int32_t>(body());
  } catch (...) {
    // A thread that exits or is cancelled unwinds by something that is no C++ exception, and must not be stopped.
    if (!std::current_exception()) throw;
    keep_exception();
    return -1;
  }
}

/// Turns lambdas that take C's arguments, less the last, into C functions that share one `user` pointer.
template <class... Bodies>
class Closure {
 public:
  explicit Closure(Bodies... bodies) : bodies_(std::make_shared<Tuple>(std::move(bodies)...)) {}

  void* user() const { return bodies_.get(); }

  /// The C function of one lambda, or NULL if the user's callback behind it is empty.
  template <std::size_t kIndex = 0, class Signature>
  auto function(const Callback<Signature>& behind) const {
    return behind ? pointer<kIndex>(&std::tuple_element_t<kIndex, Tuple>::operator()) : nullptr;
  }

 private:
  using Tuple = std::tuple<Bodies...>;

  template <std::size_t kIndex, class Body, class... Arguments>
  static auto pointer(Reply (Body::*)(Arguments...) const) {
    return +[](Arguments... arguments, void* user) -> std::int32_t {
      return answer([&] { return std::get<kIndex>(*static_cast<const Tuple*>(user))(arguments...); });
    };
  }

  std::shared_ptr<Tuple> bodies_;
};

/// Calls a constructor whose last arguments are `user` and the result, and ties the closure to what it makes.
template <class Object, class Function, class Owned, class... Arguments>
Object create_with(const Owned& closure, Function function, Arguments... arguments) {
  auto object = create<Object>(function, arguments..., closure.user());
  object.keep_alive(closure);
  return object;
}

}  // namespace detail

}  // namespace v1
}  // namespace rmopt
