#pragma once

#include "support/function_ref.hpp"
#include "support/span.hpp"

namespace rmopt {

inline constexpr int kMaxThreads = 32;

/// Calls task(thread, i) for each i below `count`, on the calling thread, which is number 0, and on whichever of
/// `threads` − 1 helpers come in time, on the caller's processors. Tasks must not throw.
///
/// The caller never waits for a helper that has not begun. So it loses next to nothing when BLAS or another program has
/// the other cores, when another solver has the helpers, or when there are none, as in a forked child. OpenMP would
/// wait at a barrier in each of these cases, and spin on a core that BLAS needs.
void share_tasks(int threads, Index count, FunctionRef<void(int, Index)> task);

/// The cores that the calling thread may use, or OMP_NUM_THREADS if that is set, as job schedulers do.
int default_threads();

}  // namespace rmopt
