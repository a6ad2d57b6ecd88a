#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <thread>

// All that the library asks of the operating system. A port changes system.cpp.
namespace rmopt {

/// The least of the machine's memory and the limits of this process, such as `ulimit -v`, in bytes.
double memory_limit();

/// Whether `ulimit -v` or `ulimit -d` is in force.
bool has_address_limit();

/// Whether the process could map this many more bytes now. For libraries that hang or exit when they cannot.
bool can_map(std::size_t bytes);

/// Asks for huge pages, where the system has them. A pass over many large arrays at once otherwise spends much of its
/// time looking up pages.
void prefer_huge_pages(void* data, std::size_t bytes);

using ThreadHandle = std::thread::native_handle_type;

/// Starts a thread that nobody joins, and that leaves signals to the program's own threads. Empty if there is no room.
std::optional<ThreadHandle> start_background_thread(void* (*body)(void*), void* argument);

/// The processors on which a thread may run.
class Processors {
 public:
  static Processors of_this_thread();

  /// All that the machine has, where the system does not tell.
  int count() const;
  void confine(ThreadHandle thread) const;
  bool operator==(const Processors&) const = default;

 private:
  std::array<std::uint64_t, 16> mask_{};
};

/// Calls `handler` in the child of every later fork, where only the thread that forked lives on.
void after_fork_in_child(void (*handler)());

}  // namespace rmopt
