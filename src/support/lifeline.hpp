#pragma once

#include <atomic>

namespace rmopt {

/// The base of everything behind a handle. It tells users when the object dies, so that a binding can free the
/// closures that the object calls. Whatever copies a user's callback out of such an object must keep the object.
class Lifeline {
 public:
  Lifeline() = default;
  Lifeline(const Lifeline&) = delete;
  Lifeline& operator=(const Lifeline&) = delete;
  virtual ~Lifeline();

  /// Makes release(user) due when the object dies, on the thread where it dies. Safe from any thread.
  void keep_alive(void* user, void (*release)(void*)) const;

  /// For the way out of the library. A destructor cannot call the user's code, in which the thread may end.
  static void call_due_releases();

 private:
  struct Release;
  static constinit thread_local Release* due_;
  mutable std::atomic<Release*> releases_ = nullptr;
};

}  // namespace rmopt
