#include "linalg/runtime/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>

#include "linalg/runtime/thread_pool.hpp"

namespace rmopt {
namespace {

constexpr Index kMaxSegments = 32;

// Segments start at whole register tiles of every kernel set.
constexpr Index kRowMultiple = 96;

class Segments {
 public:
  Segments(Index rows, double work) : rows_(rows) {
    Index wanted = 2;
    while (wanted < kMaxSegments && static_cast<double>(wanted) * kParallelWork <= work) wanted *= 2;
    length_ = (rows / wanted + kRowMultiple) / kRowMultiple * kRowMultiple;
  }
  Index count() const { return (rows_ + length_ - 1) / length_; }
  Index first(Index segment) const { return segment * length_; }
  Index length(Index segment) const { return std::min(length_, rows_ - first(segment)); }

 private:
  Index rows_;
  Index length_;
};

}  // namespace

int usable_threads(Index requested) {
  return requested > 0 ? static_cast<int>(std::min<Index>(requested, kMaxThreads)) : default_threads();
}

void parallel_for(Index count, double work, FunctionRef<void(Index)> task) {
  Workspace& workspace = Workspace::current();
  if (count < 2 || work < kParallelWork || workspace.threads() == 1) {
    for (Index i = 0; i < count; ++i) task(i);
    return;
  }
  std::exception_ptr failure;
  std::atomic_flag failed;
  share_tasks(workspace.threads(), count, [&](int thread, Index i) {
    const Workspace::Use use(workspace.worker(thread));
    try {
      task(i);
    } catch (...) {
      if (!failed.test_and_set()) failure = std::current_exception();
    }
  });
  if (failure) std::rethrow_exception(failure);
}

void split_rows(Index rows, double work, FunctionRef<void(Index, Index)> body) {
  const Segments segments(rows, work);
  parallel_for(segments.count(), work, [&](Index i) { body(segments.first(i), segments.length(i)); });
}

void split_sum(Index rows, double work, Span sums, FunctionRef<void(Index, Index, double*)> body) {
  const Segments segments(rows, work);
  Scratch scratch;
  const auto partial = scratch.matrix(padded(sums.size()), segments.count());
  parallel_for(segments.count(), work, [&](Index i) {
    std::fill_n(partial.column(i).data(), sums.size(), 0.0);
    body(segments.first(i), segments.length(i), partial.column(i).data());
  });
  for (Index i = 0; i < segments.count(); ++i) {
    for (Index k = 0; k < sums.size(); ++k) sums[k] += partial(k, i);
  }
}

}  // namespace rmopt
