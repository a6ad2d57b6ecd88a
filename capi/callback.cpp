#include "capi/callback.hpp"

#include "linalg/vector.hpp"
#include "support/thread_exit.hpp"

namespace rmopt::capi {

void rethrow_from_callback(std::string_view name) {
  let_thread_exit();
  try {
    throw;
  } catch (const std::exception& error) {
    fail(Status::kCallbackFailed, "the ", name, " callback threw: ", error.what());
  } catch (...) {
    fail(Status::kCallbackFailed, "the ", name, " callback threw an exception");
  }
}

double* zeroed(Span output) {
  fill(output, 0);
  return output.empty() ? nullptr : output.data();
}

}  // namespace rmopt::capi
