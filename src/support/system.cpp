#include "support/system.hpp"

#include <pthread.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <bit>
#include <csignal>
#include <memory>

#include "support/constants.hpp"

namespace rmopt {
namespace {

double address_limit() {
  double least = kInfinity;
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    least = std::min(least, static_cast<double>(limit.rlim_cur));
  }
  return least;
}

}  // namespace

double memory_limit() {
  const double installed = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  return std::min(installed > 0 ? installed : kInfinity, address_limit());
}

bool has_address_limit() { return address_limit() < kInfinity; }

bool can_map(std::size_t bytes) {
  void* trial = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

void prefer_huge_pages([[maybe_unused]] void* data, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kHugePage = 2 << 20;
  if (std::align(kHugePage, kHugePage, data, bytes)) madvise(data, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

// A new thread inherits the mask of signals.
std::optional<ThreadHandle> start_background_thread(void* (*body)(void*), void* argument) {
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_t thread;
  const bool has_started = pthread_create(&thread, nullptr, body, argument) == 0;
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  if (!has_started) return std::nullopt;
  pthread_detach(thread);
  return thread;
}

Processors Processors::of_this_thread() {
  Processors allowed;
#ifdef __linux__
  sched_getaffinity(0, sizeof allowed.mask_, reinterpret_cast<cpu_set_t*>(allowed.mask_.data()));
#endif
  return allowed;
}

int Processors::count() const {
  int count = 0;
  for (const std::uint64_t word : mask_) count += word != 0 ? std::popcount(word) : 0;
  return count > 0 ? count : static_cast<int>(std::thread::hardware_concurrency());
}

void Processors::confine([[maybe_unused]] ThreadHandle thread) const {
#ifdef __linux__
  pthread_setaffinity_np(thread, sizeof mask_, reinterpret_cast<const cpu_set_t*>(mask_.data()));
#endif
}

void after_fork_in_child(void (*handler)()) { pthread_atfork(nullptr, nullptr, handler); }

}  // namespace rmopt

// The compiler registers the destructor of each static object with __cxa_atexit, and the linker sends the shared
// library's calls here instead (cmake/library.cmake). So its tables outlast exit(), during which other threads and the
// program's own handlers may still solve. The library is never unloaded, so nothing leaks.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker fixes the name.
extern "C" [[gnu::used]] int __wrap___cxa_atexit(void (* /*destroy*/)(void*), void* /*object*/, void* /*library*/) {
  return 0;
}
