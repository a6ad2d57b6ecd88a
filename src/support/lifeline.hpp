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

  /// Calls release(user) from the destructor. Safe from any thread.
  void keep_alive(void* user, void (*release)(void*)) const;

 private:
  struct Release;
  mutable std::atomic<Release*> releases_ = nullptr;
};

}  // namespace rmopt
