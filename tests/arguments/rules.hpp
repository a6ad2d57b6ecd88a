#pragma once

#include "arguments/call.hpp"

namespace arguments {

struct Outcome {
  rmopt_status status = RMOPT_OK;
  /// Empty after a success.
  std::string message;
  /// The rule of the C API that the call broke, if any.
  std::string broken_rule;
};

/// Makes the call, gives `objects` what it made, and holds it to the rules that every function must keep.
Outcome perform(const Call& call, Objects& objects);

/// How often BLAS or LAPACK has refused an argument, which outside these tests they do in print.
int lapack_complaints();

}  // namespace arguments
