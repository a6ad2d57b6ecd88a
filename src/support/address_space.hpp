#pragma once

#include <cstddef>

namespace rmopt {

/// The least of the machine's memory and the limits of this process, such as `ulimit -v`, in bytes.
double memory_limit();

/// Whether the process could map this many more bytes now. For libraries that hang or exit when they cannot.
bool can_map(std::size_t bytes);

/// Asks for huge pages, where the system has them. A pass over many large arrays at once otherwise spends much of its
/// time looking up pages.
void prefer_huge_pages(void* data, std::size_t bytes);

}  // namespace rmopt
