#pragma once

#include <exception>

namespace rmopt {

/// Comes first in every `catch (...)` that a user's callback can reach. A thread that exits or is cancelled unwinds its
/// stack by something that is no C++ exception, and the process aborts if that is stopped.
inline void let_thread_exit() {
  if (!std::current_exception()) throw;
}

}  // namespace rmopt
