#pragma once

#include <deque>

#include "arguments/callbacks.hpp"
#include "arguments/signature.hpp"

namespace arguments {

/// A handle, and the manifold that it is or lives on.
struct Object {
  void* handle = nullptr;
  const rmopt_manifold* manifold = nullptr;
};

/// Owns what a sequence of calls has made.
class Objects {
 public:
  Objects() = default;
  Objects(const Objects&) = delete;
  Objects& operator=(const Objects&) = delete;
  ~Objects() { destroy_all(); }

  /// The newest comes last.
  const std::vector<Object>& of(Type type) const { return live_[type]; }
  /// Of a manifold, problem or solver that was added last.
  const rmopt_manifold* latest_manifold() const { return manifolds_.empty() ? nullptr : manifolds_.back(); }

  /// `parent` is the manifold of a solver's problem. What is too large for quick calls is destroyed instead.
  void add(Type type, void* handle, const rmopt_manifold* parent);
  /// For a handle that is about to be destroyed.
  void forget(Type type, const void* handle);
  bool has(Type type, const void* handle) const;
  void destroy_all();

  std::deque<Context> contexts;
  /// For each new context.
  std::function<void()> call_back;

 private:
  std::vector<Object> live_[kHandleTypes];
  /// Handles of its own, which no call destroys.
  std::vector<rmopt_manifold*> manifolds_;
};

/// The doubles in a block of a point; 0 if there is no such manifold or block.
int64_t block_size(const rmopt_manifold* manifold, int64_t block = RMOPT_WHOLE_POINT);

}  // namespace arguments
