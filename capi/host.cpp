#include "capi/host.hpp"

#include <utility>

namespace rmopt::capi {
namespace {

// Null whenever the host's code runs.
constinit thread_local InLibrary* current_call = nullptr;

}  // namespace

InLibrary::InLibrary() {
  arithmetic_.suspend();
  current_call = this;
}

InLibrary::~InLibrary() {
  current_call = nullptr;
  arithmetic_.resume();
}

bool InLibrary::is_current() { return current_call != nullptr; }

InHost::InHost() : call_(std::exchange(current_call, nullptr)), use_(Workspace::current()) {
  if (call_ != nullptr) call_->arithmetic_.resume();
}

InHost::~InHost() {
  if (call_ != nullptr) call_->arithmetic_.suspend();
  current_call = call_;
}

}  // namespace rmopt::capi
