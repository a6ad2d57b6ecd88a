#include "linalg/runtime/thread_pool.hpp"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <thread>

namespace rmopt {
namespace {

// One job at a time, cut into parts that threads claim. It has no destructor and takes no lock, so that neither an exit
// nor a fork can catch it halfway.
class ThreadPool {
 public:
  using Task = FunctionRef<void(int, Index)>;

  bool try_run(int threads, Index count, const Task& task) {
    if (is_busy_.exchange(true, std::memory_order_acquire)) return false;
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

  // Helpers inherit a full mask, which leaves signals to the program's own threads.
  bool start_helper() {
    const auto body = [](void* pool) -> void* {
      auto& self = *static_cast<ThreadPool*>(pool);
      self.help(++self.last_helper_);
    };
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t helper;
    const bool has_started = pthread_create(&helper, nullptr, body, this) == 0;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    if (has_started) pthread_detach(helper);
    return has_started;
  }

  std::atomic<bool> is_busy_ = false;
  int size_ = 1;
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

}  // namespace

void share_tasks(int threads, Index count, FunctionRef<void(int, Index)> task) {
  if (shared_pool.try_run(threads, count, task)) return;
  for (Index i = 0; i < count; ++i) task(0, i);
}

int default_threads() {
  static const int threads = [] {
    const char* setting = std::getenv("OMP_NUM_THREADS");
    long count = setting != nullptr ? std::strtol(setting, nullptr, 10) : 0;
#ifdef CPU_COUNT
    if (cpu_set_t allowed; count <= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0)
      count = CPU_COUNT(&allowed);
#endif
    return static_cast<int>(std::clamp<long>(count > 0 ? count : std::thread::hardware_concurrency(), 1, kMaxThreads));
  }();
  return threads;
}

}  // namespace rmopt
