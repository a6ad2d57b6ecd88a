// Failures. The namespace v1 keeps these names apart from those inside the library.
#pragma once

#include <rmopt/rmopt.h>

#include <cstdint>
#include <stdexcept>
#include <string>

namespace rmopt {
inline namespace v1 {

enum class Status : std::int32_t {
  kOk = RMOPT_OK,
  kInvalidArgument = RMOPT_INVALID_ARGUMENT,
  kUnknownName = RMOPT_UNKNOWN_NAME,
  kUnsupported = RMOPT_UNSUPPORTED,
  kInvalidState = RMOPT_INVALID_STATE,
  kNotOnManifold = RMOPT_NOT_ON_MANIFOLD,
  kCallbackFailed = RMOPT_CALLBACK_FAILED,
  kNumericalFailure = RMOPT_NUMERICAL_FAILURE,
  kOutOfMemory = RMOPT_OUT_OF_MEMORY,
  kInternalError = RMOPT_INTERNAL_ERROR,
};

/// Such as "invalid_argument".
inline std::string to_string(Status status) { return rmopt_status_name(static_cast<rmopt_status>(status)); }

/// What a failed call throws, unless the cause was an exception from a callback, which comes out as itself.
class RMOPT_API Error : public std::runtime_error {
 public:
  Error(Status status, const std::string& message) : std::runtime_error(message), status_(status) {}

  Status status() const noexcept { return status_; }

 private:
  Status status_;
};

namespace detail {

[[noreturn]] inline void refuse(const std::string& message) { throw Error(Status::kInvalidArgument, message); }

}  // namespace detail

}  // namespace v1
}  // namespace rmopt
