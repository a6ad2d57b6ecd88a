#pragma once

#include <rmopt/rmopt.h>

#include <functional>
#include <string>

// A callback of every kind, for arrays of any size, which can be told to go wrong.
namespace arguments {

enum class Mishap { kNone, kCallsBack, kUndefined, kStops, kFails, kThrows, kWritesNaN, kWritesHuge };

/// What `user` points to.
struct Context {
  /// Of the arrays. An operator, a mirror map and a manifold have two.
  int64_t sizes[2] = {1, 1};
  /// Of the objective.
  double scale = 1;
  Mishap mishap = Mishap::kNone;
  /// The calls before the mishap.
  int delay = 0;
  /// Whether it also befalls every later call.
  bool persists = false;
  /// What kCallsBack does, in the objective, the Hessian and the progress callback.
  std::function<void()> call_back;
  /// Successful calls of keep_alive, less the calls of `release`.
  int kept = 0;
};

/// The callback for a parameter of this name.
void* callback_named(const std::string& name);

struct Operation {
  const char* name;
  rmopt_geometry_fn function;
};

/// Those of a Euclidean space, the most needed first. They repeat after the last.
Operation operation_at(std::size_t index);

}  // namespace arguments
