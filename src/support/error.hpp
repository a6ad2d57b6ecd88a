#pragma once

#include <cstdint>
#include <exception>
#include <string>
#include <utility>

#include "support/text.hpp"

namespace rmopt {

/// The values are those of the C API.
enum class Status : std::int32_t {
  kOk,
  kInvalidArgument,
  kUnknownName,
  kUnsupported,
  kInvalidState,
  kNotOnManifold,
  kCallbackFailed,
  kNumericalFailure,
  kOutOfMemory,
  kInternalError,
};

/// Every failure inside the library. The message names the thing, its value and the way out.
class Error : public std::exception {
 public:
  Error(Status status, std::string message) : status_(status), message_(std::move(message)) {}
  Status status() const { return status_; }
  const char* what() const noexcept override { return message_.c_str(); }

 private:
  Status status_;
  std::string message_;
};

[[noreturn]] void throw_error(Status status, std::initializer_list<TextPiece> pieces);

template <class... Pieces>
[[noreturn]] void fail(Status status, const Pieces&... pieces) {
  throw_error(status, {TextPiece(pieces)...});
}

/// Refuses an argument unless `condition` holds. The pieces are evaluated either way, so in a step pass none that
/// allocates.
template <class... Pieces>
void require(bool condition, const Pieces&... pieces) {
  if (!condition) fail(Status::kInvalidArgument, pieces...);
}

}  // namespace rmopt
