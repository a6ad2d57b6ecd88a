#include "support/interrupt.hpp"

#include "support/error.hpp"

namespace rmopt {

bool callback_gave_value(std::int32_t code, std::string_view callback) {
  constexpr std::int32_t kContinue = 0;
  constexpr std::int32_t kUndefined = 1;
  constexpr std::int32_t kStop = 2;
  if (code == kContinue || code == kUndefined) return code == kContinue;
  if (code == kStop) throw Interrupt{StopReason::kUserStop};
  fail(Status::kCallbackFailed, "the ", callback, " callback failed with code ", code,
       "; return RMOPT_CONTINUE (0) on success");
}

void require_callback_value(std::int32_t code, std::string_view callback) {
  if (callback_gave_value(code, callback)) return;
  fail(Status::kCallbackFailed, "the ", callback, " callback returned RMOPT_UNDEFINED where it must have a value");
}

}  // namespace rmopt
