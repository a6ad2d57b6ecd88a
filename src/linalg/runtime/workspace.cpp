#include "linalg/runtime/workspace.hpp"

#include <algorithm>

namespace rmopt {

constinit thread_local Workspace* Workspace::active_ = nullptr;

Workspace& Workspace::fallback() {
  thread_local Workspace workspace;
  return workspace;
}

void Workspace::reserve(Index doubles) {
  wanted_ = std::max(wanted_, padded(doubles));
  if (used_ == 0 && wanted_ > stack_.size()) stack_ = Buffer::uninitialised(wanted_);
}

void Workspace::set_threads(int count, Index doubles) {
  workers_.resize(count > 1 ? count : 0);
  for (Workspace& worker : workers_) worker.reserve(doubles);
}

double* Workspace::take_from_heap(Index doubles) {
  reserve(used_ + doubles);
  double* data = used_ == 0 ? stack_.data() : overflow_.emplace_back(Buffer::uninitialised(doubles)).data();
  used_ += doubles;
  return data;
}

}  // namespace rmopt
