#include "capi/boundary.hpp"

#include <algorithm>
#include <array>
#include <new>
#include <stdexcept>

#include "capi/host.hpp"
#include "linalg/kernels/kernel_set.hpp"
#include "support/arguments.hpp"
#include "support/interrupt.hpp"
#include "support/lifeline.hpp"
#include "support/thread_exit.hpp"

namespace rmopt::capi {
namespace {

// A fixed array, so that reporting a lack of memory needs none.
thread_local std::array<char, 1024> last_error{};

rmopt_status report(Status status, std::string_view message, std::string_view detail = "") {
  char* end = last_error.data();
  for (const std::string_view part : {message, detail}) {
    end = std::copy_n(part.data(), std::min<std::size_t>(part.size(), &last_error.back() - end), end);
  }
  *end = 0;
  return static_cast<rmopt_status>(status);
}

rmopt_status status_of(FunctionRef<void()> body) {
  const InLibrary scope;
  try {
    body();
    return RMOPT_OK;
  } catch (const Error& error) {
    return report(error.status(), error.what());
  } catch (const Interrupt&) {
    return report(Status::kCallbackFailed, "a callback returned RMOPT_STOP outside a run, so there is no result");
  } catch (const std::bad_alloc&) {
    return report(Status::kOutOfMemory, "out of memory; use a smaller problem, or keep fewer iterates");
  } catch (const std::length_error&) {
    return report(Status::kOutOfMemory, "an array would be larger than any memory; use a smaller problem");
  } catch (const std::exception& error) {
    return report(Status::kInternalError, "unexpected exception: ", error.what());
  } catch (...) {
    let_thread_exit();
    return report(Status::kInternalError, "unexpected exception");
  }
}

}  // namespace

rmopt_status guard(FunctionRef<void()> body) {
  const rmopt_status status = status_of(body);
  Lifeline::call_due_releases();
  return status;
}

std::string_view string_argument(const char* value, std::string_view name) { return &required(value, name); }

ConstSpan matrix_argument(const double* data, Index rows, Index cols, std::string_view name) {
  return array_argument(data, checked_product(name, rows, cols), name);
}

}  // namespace rmopt::capi

const char* rmopt_version() { return RMOPT_VERSION; }

const char* rmopt_last_error() { return rmopt::capi::last_error.data(); }

const char* rmopt_status_name(rmopt_status status) {
  static constexpr std::array kNames{"ok",
                                     "invalid_argument",
                                     "unknown_name",
                                     "unsupported",
                                     "invalid_state",
                                     "not_on_manifold",
                                     "callback_failed",
                                     "numerical_failure",
                                     "out_of_memory",
                                     "internal_error"};
  return status >= 0 && status < static_cast<rmopt_status>(kNames.size()) ? kNames[status] : "unknown";
}

const char* rmopt_kernel_set() { return rmopt::kernels().name; }
