#pragma once

#include <cstdint>
#include <string_view>

namespace rmopt {

/// The values are those of the C API.
enum class StopReason : std::int32_t {
  kRunning,
  kConverged,
  kMaxIterations,
  kMaxEvaluations,
  kMaxSeconds,
  kStalled,
  kSmallChange,
  kUserStop,
  kFailed,
  kUnbounded,
  kInfeasible,
};

/// Thrown to end a run from inside a step, when a callback says stop or a budget runs out. It is not an error: the
/// run loop catches it, and a later `run` takes the step again.
struct Interrupt {
  StopReason reason;
  /// The meter whose budget ran out, so that an inner solver can tell its own limits from its owner's.
  const void* source = nullptr;
};

/// Reads the return code of a user's callback: true if it gave a value, false if it has none here. Throws Interrupt
/// for a stop, and kCallbackFailed, naming the `callback`, for anything else.
bool callback_gave_value(std::int32_t code, std::string_view callback);

/// The same for a callback that must have a value everywhere.
void require_callback_value(std::int32_t code, std::string_view callback);

}  // namespace rmopt
