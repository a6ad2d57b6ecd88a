#pragma once

#include "linalg/runtime/workspace.hpp"
#include "support/floating_point.hpp"

// The two ways across the boundary. Each keeps what it must restore on its own stack, so a callback may switch to
// another coroutine that uses the library on the same thread.
namespace rmopt::capi {

/// The scope of a call from the host: it has the library's arithmetic, and a Workspace of its own.
class InLibrary {
 public:
  InLibrary();
  InLibrary(const InLibrary&) = delete;
  InLibrary& operator=(const InLibrary&) = delete;
  ~InLibrary();

  /// Whether this thread is in such a scope, and not in a callback from it.
  static bool is_current();

 private:
  friend class InHost;
  HostArithmetic arithmetic_;
  Workspace workspace_;
  Workspace::Use use_{workspace_};
};

/// The scope of a callback: it has the host's arithmetic, and the host keeps any change that it makes to that.
class InHost {
 public:
  InHost();
  InHost(const InHost&) = delete;
  InHost& operator=(const InHost&) = delete;
  ~InHost();

 private:
  InLibrary* call_;
  Workspace::Use use_;
};

}  // namespace rmopt::capi
