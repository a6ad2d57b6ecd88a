#include "arguments/rules.hpp"

#include <cmath>

namespace {
int complaints = 0;
}

// It takes the place of the error handler in OpenBLAS.
extern "C" __attribute__((visibility("default"))) void xerbla_(const char* /*routine*/, const int* /*argument*/,
                                                               std::size_t /*length*/) {
  ++complaints;
}

namespace arguments {
namespace {

bool has_nan_output(const Call& call) {
  for (const Call::Argument& argument : call.arguments) {
    if (argument.parameter->type != kRealOutput || argument.parameter->role == "any") continue;
    for (const double value : argument.reals) {
      if (std::isnan(value)) return true;
    }
  }
  return false;
}

bool contradicts_stop_reason(const Call& call, rmopt_status status) {
  const Call::Argument* reason = call.find("stop_reason");
  if (reason == nullptr || !reason->parameter->is_optional || reason->is_null) return false;
  return (*static_cast<int32_t*>(reason->value.pointer) == RMOPT_FAILED) != (status != RMOPT_OK);
}

// A message that no call of the table gives.
std::string plant_message() {
  rmopt_algorithm_at(-12345, nullptr, nullptr);
  return rmopt_last_error();
}

}  // namespace

int lapack_complaints() { return complaints; }

Outcome perform(const Call& call, Objects& objects) {
  const Function& function = call.function;
  std::vector<Value> values;
  for (const Call::Argument& argument : call.arguments) values.push_back(argument.value);
  if (function.name.ends_with("_destroy")) objects.forget(function.parameters[0].type, values[0].pointer);
  const std::string planted = plant_message();
  const int earlier_complaints = complaints;

  Outcome outcome{function.invoke(function.address, values.data())};
  const bool failed = outcome.status != RMOPT_OK;
  if (failed) outcome.message = rmopt_last_error();
  const auto check = [&](bool holds, const char* rule) {
    if (!holds) outcome.broken_rule = rule;
  };
  check(outcome.status >= RMOPT_OK && outcome.status < RMOPT_INTERNAL_ERROR, "the status is an internal error");
  check(!failed || (!outcome.message.empty() && outcome.message != planted), "a failure left no message");
  check(failed || !has_nan_output(call), "a success wrote NaN");
  check(!contradicts_stop_reason(call, outcome.status), "the stop reason and the status disagree");
  check(complaints == earlier_complaints, "BLAS or LAPACK was given a bad argument");

  if (const Call::Argument* out = call.find(kHandleOutput); out != nullptr && !out->is_null) {
    void* made = *static_cast<void**>(out->value.pointer);
    check(failed == (made == nullptr), "the output handle must be NULL exactly after a failure");
    if (!failed) objects.add(function.made, made, call.manifold);
  }
  if (!failed && function.name.ends_with("_keep_alive") && values[1].pointer != nullptr) {
    ++static_cast<Context*>(values[1].pointer)->kept;
  }
  return outcome;
}

}  // namespace arguments
