#include "problem/meter.hpp"

#include <array>
#include <chrono>
#include <exception>

#include "support/error.hpp"
#include "support/interrupt.hpp"
#include "support/thread_exit.hpp"

namespace rmopt {

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

void Meter::reset() {
  evaluations = objective_calls = hessian_products = 0;
  callback_seconds = 0;
}

void Meter::take_counts(const Meter& other) {
  evaluations = other.evaluations;
  objective_calls = other.objective_calls;
  hessian_products = other.hessian_products;
  callback_seconds = other.callback_seconds;
}

bool Meter::call_here(Call kind, FunctionRef<bool()> function) {
  const bool is_objective = kind == Call::kEvaluation || kind == Call::kDifference;
  if ((kind == Call::kEvaluation && evaluations >= max_evaluations) ||
      (is_objective && objective_calls >= max_objective_calls)) {
    throw Interrupt{StopReason::kMaxEvaluations, this};
  }
  const double start = now();
  // A rank that skipped its callback would strand the others inside theirs, so ranks vote on these afterwards.
  if (ranks_ == nullptr && start >= deadline) throw Interrupt{StopReason::kMaxSeconds, this};
  if (ranks_ == nullptr && take_stop_request()) throw Interrupt{StopReason::kUserStop};
  evaluations += kind == Call::kEvaluation ? 1 : 0;
  objective_calls += is_objective ? 1 : 0;
  hessian_products += kind == Call::kHessian ? 1 : 0;
  const bool has_value = function();
  callback_seconds += now() - start;
  return has_value;
}

bool Meter::call(Call kind, FunctionRef<bool()> function, double* cost) {
  return ranks_ == nullptr ? call_here(kind, function) : vote([&] { return call_here(kind, function); }, cost);
}

void Meter::share(FunctionRef<void()> function) {
  if (ranks_ == nullptr) return function();
  vote([&] { return function(), true; }, nullptr);
}

bool Meter::vote(FunctionRef<bool()> function, double* cost) {
  enum { kCost, kUndefined, kLate, kStopped, kFailed, kCount };
  std::array<double, kCount> votes{};
  std::exception_ptr failure;
  try {
    votes[kUndefined] = function() ? 0 : 1;
    votes[kCost] = cost != nullptr ? *cost : 0;
    votes[kStopped] = take_stop_request() ? 1 : 0;
    votes[kLate] = now() >= deadline ? 1 : 0;
  } catch (const Interrupt& interrupt) {
    if (interrupt.reason == StopReason::kMaxEvaluations) throw;  // Every rank has the same count.
    votes[kStopped] = 1;
  } catch (...) {
    let_thread_exit();
    failure = std::current_exception();
    votes[kFailed] = 1;
  }
  ranks_->sum(votes);
  if (failure) std::rethrow_exception(failure);
  if (votes[kFailed] > 0) fail(Status::kCallbackFailed, "a callback failed on another rank, which has the message");
  if (votes[kStopped] > 0) throw Interrupt{StopReason::kUserStop};
  if (votes[kLate] > 0) throw Interrupt{StopReason::kMaxSeconds, this};
  if (cost != nullptr) *cost = votes[kCost];
  return votes[kUndefined] == 0;
}

}  // namespace rmopt
