// Hosts whose threads end in a callback, switch stacks there, or move between processors.
#include <pthread.h>
#include <sched.h>
#include <ucontext.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <thread>

#include "fixtures/algorithms.hpp"
#include "linalg/runtime/thread_pool.hpp"

namespace {

using namespace fixtures;

// Whether the thread ended before `body` returned.
bool ends_inside(const std::function<void()>& body) {
  bool has_returned = false;
  std::thread([&] {
    body();
    has_returned = true;
  }).join();
  return !has_returned;
}

void exit_thread() { pthread_exit(nullptr); }

void cancel_thread() {
  pthread_cancel(pthread_self());
  pthread_testcancel();
}

using ThreadEnd = AlgorithmSuite;

TEST_P(ThreadEnd, InTheObjectiveLeavesTheSolverToAnotherThread) {
  for (const auto end : {exit_thread, cancel_thread}) {
    int calls = 0;
    const Cost cost = [&, right = diagonal_cost({1, 2, 3})](const double* x, double* gradient) {
      if (++calls == 3) end();
      return right(x, gradient);
    };
    RMOPT_SOLVER_OR_SKIP(solver, sampled_problem(Manifold(rmopt_manifold_sphere, 3), cost));
    EXPECT_TRUE(ends_inside([&] { solver.run(); }));
    solver.run();
    EXPECT_NEAR(solver["cost"], 1, 1e-4);
  }
}

RMOPT_FOR_EVERY_ALGORITHM(ThreadEnd);

TEST(ThreadEnds, InTheReportOfAFailure) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 3));
  problem.set_objective([calls = 0](const double* x, double* cost, double* gradient) mutable -> int32_t {
    *cost = x[0];
    if (gradient != nullptr) gradient[0] = 1;
    return ++calls < 3 ? RMOPT_CONTINUE : -1;
  });
  const Solver solver(problem, "auto");
  const rmopt_log_fn log = [](const char*, void*) { exit_thread(); };
  ok(rmopt_solver_set_log(solver.set("verbosity", 1), log, nullptr));
  EXPECT_TRUE(ends_inside([&] { rmopt_solver_run(solver, nullptr); }));
}

TEST(ThreadEnds, InTheObjectiveOnDistributedRows) {
  const rmopt_allreduce_fn alone = [](double*, int64_t, void*) -> int32_t { return RMOPT_CONTINUE; };
  const Problem problem(Manifold(rmopt_manifold_distributed_sphere, 3, 0, 3, alone, nullptr),
                        [](const double*, double*) { return exit_thread(), 0.0; });
  EXPECT_TRUE(ends_inside([&] { Solver(problem, "auto").run(); }));
}

TEST(ThreadEnds, InARelease) {
  rmopt_manifold* sphere = nullptr;
  ok(rmopt_manifold_sphere(3, &sphere));
  ok(rmopt_manifold_keep_alive(sphere, nullptr, [](void*) { exit_thread(); }));
  EXPECT_TRUE(ends_inside([&] { rmopt_manifold_destroy(sphere); }));
}

// Two solves on one thread, each on a stack of its own, whose costs hand over to each other.
class Coroutines : public testing::Test {
 protected:
  static Vector solve(int which, bool yields) {
    const int64_t rows = 20 + 15 * which;
    Vector diagonal(rows);
    for (int64_t i = 0; i < rows; ++i) diagonal[i] = static_cast<double>(i + 1);
    const Problem problem(Manifold(rmopt_manifold_stiefel, rows, 3), [&](const double* x, double* gradient) {
      if (yields && points[1 - which].empty()) swapcontext(&contexts[which], &contexts[1 - which]);
      return diagonal_cost(diagonal, 3)(x, gradient);
    });
    const Solver solver(problem, which == 0 ? "lbfgs" : "trust_region");
    solver.run();
    return solver.point();
  }

  static inline std::array<ucontext_t, 2> contexts;
  static inline std::array<Vector, 2> points;
};

TEST_F(Coroutines, ThatYieldInTheirCostsGiveTheirUsualAnswers) {
  ucontext_t caller;
  std::vector<std::vector<char>> stacks(2, std::vector<char>(1 << 20));
  for (const int which : {0, 1}) {
    getcontext(&contexts[which]);
    contexts[which].uc_stack = {.ss_sp = stacks[which].data(), .ss_size = stacks[which].size()};
    contexts[which].uc_link = &caller;
  }
  makecontext(
      &contexts[0], [] { points[0] = solve(0, true); }, 0);
  makecontext(
      &contexts[1], [] { points[1] = solve(1, true); }, 0);
  for (const int which : {0, 1}) {
    if (points[which].empty()) swapcontext(&caller, &contexts[which]);
  }
  for (const int which : {0, 1}) EXPECT_EQ(points[which], solve(which, false));
}

TEST(HelperThreads, WorkOnTheProcessorsOfTheCurrentCaller) {
  cpu_set_t all;
  cpu_set_t one;
  ASSERT_EQ(sched_getaffinity(0, sizeof all, &all), 0);
  if (CPU_COUNT(&all) < 2) GTEST_SKIP();
  CPU_ZERO(&one);
  CPU_SET(sched_getcpu(), &one);
  for (const cpu_set_t* wanted : {&one, &all, &one, &all}) {
    ASSERT_EQ(sched_setaffinity(0, sizeof *wanted, wanted), 0);
    std::atomic<int> arrived = 0;
    rmopt::share_tasks(2, 2, [&](int, int64_t) {
      for (++arrived; arrived < 2;) std::this_thread::yield();
      cpu_set_t own;
      sched_getaffinity(0, sizeof own, &own);
      EXPECT_TRUE(CPU_EQUAL(&own, wanted));
    });
    if (std::getenv("OMP_NUM_THREADS") != nullptr) continue;
    EXPECT_EQ(rmopt::default_threads(), std::min(CPU_COUNT(wanted), rmopt::kMaxThreads));
  }
}

}  // namespace
