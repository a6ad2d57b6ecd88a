#include "linalg/runtime/blas_turn.hpp"

#include <atomic>
#include <chrono>
#include <thread>

#include "linalg/lapack.hpp"
#include "support/error.hpp"
#include "support/system.hpp"

namespace rmopt {
namespace {

// 128 MiB and a page on x86-64, which is the most that OpenBLAS takes by default.
constexpr std::size_t kBlasBufferBytes = 135'000'000;

// Added to the count of threads once the process is about to shut OpenBLAS down.
constexpr int kBlasClosed = 1 << 30;

constinit std::atomic<int> threads_in_blas = 0;
constinit std::atomic<bool> blas_has_buffer = false;
constinit thread_local int turns_held = 0;

// Any of the others but one may have yet to map its buffer.
bool may_join_in_blas(int others) {
  if (others == 0) return true;
  if (others >= kBlasClosed || !blas_has_buffer || openblas_get_parallel() == OPENBLAS_SEQUENTIAL) return false;
  return !has_address_limit() || can_map(others * kBlasBufferBytes);
}

void enter_blas() {
  for (int others = threads_in_blas;; others = threads_in_blas) {
    if (!may_join_in_blas(others)) {
      threads_in_blas.wait(others);
    } else if (threads_in_blas.compare_exchange_strong(others, others + 1)) {
      return;
    }
  }
}

void leave_blas() {
  --threads_in_blas;
  threads_in_blas.notify_all();
}

// This routine takes a buffer whatever its size, and OpenBLAS never gives one back.
bool map_first_blas_buffer() {
  if (!can_map(kBlasBufferBytes)) return false;
  double one = 1;
  ::LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', 1, &one, 1);
  blas_has_buffer = true;
  return true;
}

[[gnu::constructor]] void forget_other_threads_at_fork() {
  after_fork_in_child([] { threads_in_blas = turns_held > 0 ? 1 : 0; });
}

// The last thing that exit() does is to finalise the libraries, this one before OpenBLAS, which then unmaps its
// buffers under any call in flight. So other threads finish their calls, and wait at the next for the process to end.
[[gnu::destructor]] void close_blas() {
  constexpr auto kLongestDelay = std::chrono::seconds(5);
  const auto deadline = std::chrono::steady_clock::now() + kLongestDelay;
  const int own = turns_held++ > 0 ? 1 : 0;
  threads_in_blas += kBlasClosed;
  while (threads_in_blas > kBlasClosed + own && std::chrono::steady_clock::now() < deadline) std::this_thread::yield();
}

}  // namespace

BlasTurn::BlasTurn() {
  if (turns_held == 0) {
    enter_blas();
    if (!blas_has_buffer && !map_first_blas_buffer()) {
      leave_blas();
      fail(
          Status::kOutOfMemory, "BLAS needs ", kBlasBufferBytes / 1'000'000,
          " MB of address space, and the process has less left; raise its limit (ulimit -v), or use a smaller problem");
    }
  }
  ++turns_held;
}

BlasTurn::~BlasTurn() {
  if (--turns_held == 0) leave_blas();
}

}  // namespace rmopt
