#include "linalg/runtime/buffer.hpp"

#include <algorithm>
#include <atomic>
#include <new>

#include "support/arguments.hpp"
#include "support/system.hpp"

namespace rmopt {
namespace {

constexpr std::align_val_t kCacheLine{64};

// The doubles in all large buffers. The operating system grants each request that would fit alone, and kills the
// process when they are written.
std::atomic<Index> held = 0;
constexpr Index kLarge = 1 << 16;

}  // namespace

Buffer Buffer::uninitialised(Index size) {
  if (size >= kLarge) require_memory("this, with all else that rmopt holds,", static_cast<double>(held + size));
  Buffer buffer;
  if (size > 0) buffer.data_ = static_cast<double*>(::operator new(sizeof(double) * size, kCacheLine));
  buffer.size_ = size;
  if (size >= kLarge) held += size;
  prefer_huge_pages(buffer.data_, sizeof(double) * size);
  return buffer;
}

Buffer::Buffer(Index size) : Buffer(uninitialised(size)) { std::fill_n(data_, size_, 0.0); }

Buffer::Buffer(ConstSpan values) : Buffer(uninitialised(values.size())) { std::copy_n(values.data(), size_, data_); }

Buffer::~Buffer() {
  if (size_ >= kLarge) held -= size_;
  if (data_ != nullptr) ::operator delete(data_, kCacheLine);
}

}  // namespace rmopt
