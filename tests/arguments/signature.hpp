#pragma once

#include <rmopt/rmopt.h>

#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// A function of the C API as data, so that one piece of code can call them all.
namespace arguments {

/// The types of handle come first.
enum Type {
  kManifold,
  kTerm,
  kOperator,
  kConstraint,
  kReference,
  kMirrorMap,
  kMap,
  kProblem,
  kSolver,
  kInteger,
  kFlag,
  kReal,
  kString,
  kIntegers,
  kReals,
  kFactors,
  kOperations,
  kGeometry,
  kCallback,
  kUser,
  kRealOutput,
  kHandleOutput,
  kOtherOutput,
};

inline constexpr int kHandleTypes = kSolver + 1;

/// What the word `name?[extents]=values:role` says. functions.cpp explains the parts.
struct Parameter {
  Type type;
  std::string name;
  bool is_optional = false;
  std::vector<std::string> extents;
  std::vector<std::string> values;
  std::string role;
};

union Value {
  int64_t integer;
  double real;
  void* pointer;
};

/// What the compiler knows of a function.
struct Entry {
  const Type* types;
  std::size_t count;
  /// The type of the handle that it makes, if it has a kHandleOutput.
  Type made;
  bool can_fail;
  /// One that cannot fail gives RMOPT_OK, unless it returns a NULL string.
  rmopt_status (*invoke)(void (*address)(), const Value* values);
  void (*address)();
};

struct Function : Entry {
  /// Throws unless there is one word for each type.
  Function(const Entry& entry, const char* function_name, const char* words);

  std::string name;
  std::vector<Parameter> parameters;
};

std::vector<std::string> split(const std::string& text, const char* separators);

template <class T>
constexpr Type type_of() {
  using Target = std::remove_const_t<std::remove_pointer_t<T>>;
  if (std::is_same_v<Target, rmopt_manifold>) return kManifold;
  if (std::is_same_v<Target, rmopt_term>) return kTerm;
  if (std::is_same_v<Target, rmopt_operator>) return kOperator;
  if (std::is_same_v<Target, rmopt_constraint>) return kConstraint;
  if (std::is_same_v<Target, rmopt_reference>) return kReference;
  if (std::is_same_v<Target, rmopt_mirror_map>) return kMirrorMap;
  if (std::is_same_v<Target, rmopt_map>) return kMap;
  if (std::is_same_v<Target, rmopt_problem>) return kProblem;
  if (std::is_same_v<Target, rmopt_solver>) return kSolver;
  if (std::is_same_v<T, int64_t>) return kInteger;
  if (std::is_same_v<T, int32_t>) return kFlag;
  if (std::is_same_v<T, double>) return kReal;
  if (std::is_same_v<T, const char*>) return kString;
  if (std::is_same_v<T, const int64_t*>) return kIntegers;
  if (std::is_same_v<T, const double*>) return kReals;
  if (std::is_same_v<T, rmopt_manifold* const*>) return kFactors;
  if (std::is_same_v<T, const char* const*>) return kOperations;
  if (std::is_same_v<T, const rmopt_geometry_fn*>) return kGeometry;
  if (std::is_function_v<Target>) return kCallback;
  if (std::is_same_v<T, void*>) return kUser;
  if (std::is_same_v<T, double*>) return kRealOutput;
  return std::is_class_v<std::remove_pointer_t<Target>> ? kHandleOutput : kOtherOutput;
}

template <class T>
T value_as(Value value) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(value.pointer);
  } else {
    return std::is_integral_v<T> ? static_cast<T>(value.integer) : static_cast<T>(value.real);
  }
}

template <class Result, class... Types, std::size_t... kIndices>
rmopt_status invoke_with(Result (*function)(Types...), [[maybe_unused]] const Value* values,
                         std::index_sequence<kIndices...> /*indices*/) {
  if constexpr (std::is_void_v<Result>) {
    function(value_as<Types>(values[kIndices])...);
    return RMOPT_OK;
  } else if constexpr (std::is_pointer_v<Result>) {
    return function(value_as<Types>(values[kIndices])...) != nullptr ? RMOPT_OK : RMOPT_INTERNAL_ERROR;
  } else {
    return function(value_as<Types>(values[kIndices])...);
  }
}

template <class Result, class... Types>
Entry entry_of(Result (*function)(Types...)) {
  static constexpr Type kTypes[] = {type_of<Types>()..., kUser};
  Type made = kManifold;
  ((made = type_of<Types>() == kHandleOutput ? type_of<std::remove_pointer_t<Types>>() : made), ...);
  const auto invoke = [](void (*address)(), const Value* values) {
    return invoke_with(reinterpret_cast<Result (*)(Types...)>(address), values, std::index_sequence_for<Types...>());
  };
  return {kTypes, sizeof...(Types),
          made,   std::is_same_v<Result, rmopt_status>,
          invoke, reinterpret_cast<void (*)()>(function)};
}

}  // namespace arguments
