#include "linalg/parallel.hpp"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <exception>

#ifdef _OPENMP
#include <omp.h>
#include <pthread.h>
#endif

#include "support/address_space.hpp"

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

#ifdef _OPENMP
// A forked child inherits GCC's thread pool without its threads, and would wait for them for ever.
const pid_t kLoadingProcess = getpid();

// OpenMP ends the process if it finds no room for the stack of a new thread. It keeps the threads of the last team.
bool can_have_team(int threads) {
  thread_local int last_team = 1;
  if (threads > last_team) {
    pthread_attr_t defaults;
    std::size_t stack = 0;
    pthread_attr_init(&defaults);
    pthread_attr_getstacksize(&defaults, &stack);
    pthread_attr_destroy(&defaults);
    if (!can_map(stack * (threads - last_team + 1))) return false;
  }
  last_team = threads;
  return true;
}

void run_on_threads(Workspace& workspace, Index count, FunctionRef<void(Index)> task) {
  std::exception_ptr failure;
  std::atomic_flag failed;
#pragma omp parallel num_threads(workspace.threads())
  {
    const Workspace::Use use(workspace.worker(omp_get_thread_num()));
#pragma omp for schedule(static) nowait
    for (Index i = 0; i < count; ++i) {
      try {
        task(i);
      } catch (...) {
        if (!failed.test_and_set()) failure = std::current_exception();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
}
#endif

}  // namespace

int usable_threads([[maybe_unused]] Index requested) {
#ifdef _OPENMP
  const Index wanted = requested > 0 ? requested : omp_get_max_threads();
  return static_cast<int>(std::min(wanted, kMaxSegments));
#else
  return 1;
#endif
}

void parallel_for(Index count, [[maybe_unused]] double work, FunctionRef<void(Index)> task) {
#ifdef _OPENMP
  Workspace& workspace = Workspace::current();
  if (count > 1 && work >= kParallelWork && workspace.threads() > 1 && getpid() == kLoadingProcess &&
      can_have_team(workspace.threads())) {
    return run_on_threads(workspace, count, task);
  }
#endif
  for (Index i = 0; i < count; ++i) task(i);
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
