#pragma once

#include "arguments/choices.hpp"
#include "arguments/flaws.hpp"
#include "arguments/objects.hpp"

namespace arguments {

/// The arguments of one call. Every array is exactly as long as they say, so that a sanitizer sees any overrun.
class Call {
 public:
  struct Argument {
    const Parameter* parameter;
    Value value{};
    bool is_null = false;
    std::string text;
    std::vector<double> reals;
    std::vector<int64_t> integers;
    std::vector<const void*> pointers;
  };

  /// With no choices and no flaw, the arguments are those of the function's row, and the newest objects.
  Call(const Function& called, Objects& objects, Choices& choices, const Flaw& flaw = {});

  /// The first argument of this type, or the one of this name; null if there is none.
  const Argument* find(Type type) const;
  const Argument* find(const std::string& name) const;
  /// As it might be written in a program.
  std::string text() const;

  const Function& function;
  std::vector<Argument> arguments;
  /// Of the manifold, problem or solver among the arguments, or else the latest.
  const rmopt_manifold* manifold;
  /// Whether the sizes promise a longer array than there is, so that the call must not be made.
  bool is_too_large = false;

 private:
  void choose(Argument& argument, Objects& objects, Choices& choices);
  void choose_handle(Argument& argument, const Objects& objects, Choices& choices);
  int64_t choose_integer(const Parameter& parameter, Choices& choices) const;
  std::string choose_string(const Parameter& parameter, Choices& choices) const;
  void choose_reals(Argument& argument, Choices& choices);
  Context* choose_context(const Parameter& parameter, Objects& objects, Choices& choices) const;
  double extent(const std::string& word) const;
  std::size_t length(const Parameter& parameter);
};

}  // namespace arguments
