#include "linalg/runtime/thread_pool.hpp"

#include <gtest/gtest.h>

#include <atomic>
#include <thread>
#include <vector>

namespace {

using rmopt::Index;

bool runs_each_task_once(int threads, Index count) {
  std::vector<int> runs(count);
  std::vector<Index> runs_by_thread(threads);
  rmopt::share_tasks(threads, count, [&](int thread, Index i) {
    ++runs[i];
    ++runs_by_thread.at(thread);
  });
  for (const Index share : runs_by_thread) count -= share;
  return count == 0 && runs == std::vector<int>(runs.size(), 1);
}

TEST(ThreadPool, EachTaskRunsOnceWhileJobsOfAllSizesComeFromSeveralThreads) {
  std::atomic<int> faults = 0;
  std::vector<std::thread> callers;
  for (const int caller : {0, 1, 2}) {
    callers.emplace_back([&faults, caller] {
      for (int job = 0; job < 3000; ++job) faults += runs_each_task_once(1 + (job + caller) % 5, job * 7 % 41) ? 0 : 1;
    });
  }
  for (std::thread& caller : callers) caller.join();
  EXPECT_EQ(faults, 0);
}

TEST(ThreadPool, TwoTasksThatWaitForEachOtherRunOnTwoThreads) {
  std::atomic<int> arrived = 0;
  std::vector<int> threads(2);
  rmopt::share_tasks(2, 2, [&](int thread, Index i) {
    threads[i] = thread;
    for (++arrived; arrived < 2;) std::this_thread::yield();
  });
  EXPECT_EQ(threads[0] + threads[1], 1);
}

}  // namespace
