#include "linalg/buffer.hpp"

#include <algorithm>
#include <new>

#include "support/arguments.hpp"

namespace rmopt {
namespace {
constexpr std::align_val_t kCacheLine{64};
}

Buffer Buffer::uninitialised(Index size) {
  require_memory("an array", static_cast<double>(size));
  Buffer buffer;
  if (size > 0) buffer.data_ = static_cast<double*>(::operator new(sizeof(double) * size, kCacheLine));
  buffer.size_ = size;
  return buffer;
}

Buffer::Buffer(Index size) : Buffer(uninitialised(size)) { std::fill_n(data_, size_, 0.0); }

Buffer::Buffer(ConstSpan values) : Buffer(uninitialised(values.size())) { std::copy_n(values.data(), size_, data_); }

Buffer::~Buffer() {
  if (data_ != nullptr) ::operator delete(data_, kCacheLine);
}

}  // namespace rmopt
