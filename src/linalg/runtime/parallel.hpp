#pragma once

#include "linalg/runtime/workspace.hpp"
#include "support/function_ref.hpp"

// How work is split over threads and ranks. The split depends on the sizes alone, so results have the same bits on
// any number of threads. `work` is a rough cost in cycles: one for each double streamed, or for 16 flops of a product.
namespace rmopt {

/// Below this much work, waking a second thread costs more than it saves.
inline constexpr double kParallelWork = 150000;

/// The threads to use when the user asks for `requested`, 0 meaning all that the process may use.
int usable_threads(Index requested);

/// Calls task(0), …, task(count − 1), in parallel if their total `work` is worth it. Each thread has its own
/// Workspace. Tasks must not call a user's callback. If any throws, one of the exceptions comes out.
void parallel_for(Index count, double work, FunctionRef<void(Index)> task);

void split_rows(Index rows, double work, FunctionRef<void(Index, Index)> body);
void split_sum(Index rows, double work, Span sums, FunctionRef<void(Index, Index, double*)> body);

/// Calls body(first, count) on ranges that cover the rows.
template <class Body>
void for_rows(Index rows, double work, const Body& body) {
  if (work < kParallelWork) return body(0, rows);
  split_rows(rows, work, body);
}

/// The one place where sums over the rows of a point are formed. body(first, count, partial) adds the share of its
/// rows to `partial`, which starts as sums.size() zeros. The shares of all threads and ranks end up in `sums`.
template <class Body>
void sum_over_rows(Index rows, double work, Span sums, const Body& body) {
  for (double& sum : sums) sum = 0;
  if (work < kParallelWork) {
    body(0, rows, sums.data());
  } else {
    split_sum(rows, work, sums, body);
  }
  if (const Ranks* ranks = Workspace::current().ranks()) ranks->sum(sums);
}

}  // namespace rmopt
