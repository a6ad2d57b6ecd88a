#include "linalg/runtime/thread_pool.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cstdlib>
#include <thread>

#include "support/system.hpp"

namespace rmopt {
namespace {

// One job at a time, cut into parts that threads claim. It has no destructor and takes no lock, so that neither an exit
// nor a fork can catch it halfway.
class ThreadPool {
 public:
  using Task = FunctionRef<void(int, Index)>;

  bool try_run(int threads, Index count, const Task& task) {
    if (is_busy_.exchange(true, std::memory_order_acquire)) return false;
    follow_caller();
    while (size_ < threads && start_helper()) ++size_;
    threads = std::min(threads, size_);
    const int parts = static_cast<int>(std::min<Index>(count, kPartsPerThread * threads));
    task_ = &task;
    count_ = count;
    threads_ = threads;
    parts_ = unfinished_ = parts;
    for (int part = 0; part < parts; ++part) open_to_[part].value.store(threads, std::memory_order_release);
    for (int thread = 1; thread < threads; ++thread) {
      ++calls_[thread].value;
      calls_[thread].value.notify_one();
    }
    take_parts(0);
    while (unfinished_ > 0) std::this_thread::yield();
    is_busy_.store(false, std::memory_order_release);
    return true;
  }

  // The helpers stayed with the parent.
  void close_after_fork() {
    if (size_ > 1) is_busy_ = true;
  }

 private:
  static constexpr int kPartsPerThread = 4;

  struct alignas(64) Counter {
    std::atomic<unsigned> value = 0;
  };

  // A thread begins with the same parts in every job, whose rows are still in its cache.
  void take_parts(int thread) {
    const int parts = parts_;
    const int threads = threads_;
    if (thread >= threads) return;
    for (int part = thread * parts / threads; part < (thread + 1) * parts / threads; ++part) take(thread, part);
    for (int part = parts - 1; part >= 0; --part) take(thread, part);
  }

  // A late helper may be looking at a later job than it was called for. Only a claim holds the job still.
  void take(int thread, int part) {
    unsigned open_to = open_to_[part].value;
    if (static_cast<unsigned>(thread) >= open_to || !open_to_[part].value.compare_exchange_strong(open_to, 0)) return;
    const Index end = count_ * (part + 1) / parts_;
    for (Index i = count_ * part / parts_; i < end; ++i) (*task_)(thread, i);
    --unfinished_;
  }

  // The gaps between a solver's jobs are mostly shorter than a sleep and a wake.
  [[noreturn]] void help(int thread) {
    using Clock = std::chrono::steady_clock;
    std::atomic<unsigned>& calls = calls_[thread].value;
    for (unsigned answered = 0;;) {
      const auto bedtime = Clock::now() + std::chrono::microseconds(200);
      while (calls == answered && Clock::now() < bedtime) std::this_thread::yield();
      calls.wait(answered);
      answered = calls;
      take_parts(thread);
    }
  }

  // A helper inherits the processors of the thread that starts it, and the library's arithmetic, which is always the
  // same.
  bool start_helper() {
    const auto body = [](void* pool) -> void* {
      auto& self = *static_cast<ThreadPool*>(pool);
      self.help(++self.last_helper_);
    };
    const std::optional<ThreadHandle> helper = start_background_thread(body, this);
    if (helper) helpers_[size_] = *helper;
    return helper.has_value();
  }

  void follow_caller() {
    const Processors allowed = Processors::of_this_thread();
    if (allowed == processors_) return;
    processors_ = allowed;
    for (int thread = 1; thread < size_; ++thread) allowed.confine(helpers_[thread]);
  }

  std::atomic<bool> is_busy_ = false;
  int size_ = 1;
  std::array<ThreadHandle, kMaxThreads> helpers_{};
  Processors processors_;
  std::atomic<int> last_helper_ = 0;
  const Task* task_ = nullptr;
  Index count_ = 0;
  std::atomic<int> threads_ = 0;
  std::atomic<int> parts_ = 0;
  alignas(64) std::atomic<int> unfinished_ = 0;
  std::array<Counter, kMaxThreads> calls_{};
  std::array<Counter, kPartsPerThread * kMaxThreads> open_to_{};  // Threads below this number may claim the part.
};

constinit ThreadPool shared_pool;

[[gnu::constructor]] void close_pool_at_fork() {
  after_fork_in_child([] { shared_pool.close_after_fork(); });
}

}  // namespace

void share_tasks(int threads, Index count, FunctionRef<void(int, Index)> task) {
  if (shared_pool.try_run(threads, count, task)) return;
  for (Index i = 0; i < count; ++i) task(0, i);
}

int default_threads() {
  static const long requested = [] {
    const char* setting = std::getenv("OMP_NUM_THREADS");
    return setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
  }();
  const long count = requested > 0 ? requested : Processors::of_this_thread().count();
  return static_cast<int>(std::clamp<long>(count, 1, kMaxThreads));
}

}  // namespace rmopt
