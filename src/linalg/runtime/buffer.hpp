#pragma once

#include <utility>

#include "support/span.hpp"

namespace rmopt {

/// An owned array of doubles, aligned to a cache line. It converts to Span and ConstSpan.
class Buffer {
 public:
  Buffer() = default;
  /// Filled with zeros.
  explicit Buffer(Index size);
  explicit Buffer(ConstSpan values);
  Buffer(Buffer&& other) noexcept : data_(std::exchange(other.data_, nullptr)), size_(std::exchange(other.size_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    return *this;
  }
  ~Buffer();

  /// Leaves the pages untouched, so that what is never written costs no memory.
  static Buffer uninitialised(Index size);

  double* data() { return data_; }
  const double* data() const { return data_; }
  Index size() const { return size_; }
  bool empty() const { return size_ == 0; }
  double* begin() { return data_; }
  double* end() { return data_ + size_; }
  const double* begin() const { return data_; }
  const double* end() const { return data_ + size_; }
  double& operator[](Index i) { return data_[i]; }
  double operator[](Index i) const { return data_[i]; }
  Span part(Index offset, Index count) { return {data_ + offset, count}; }
  ConstSpan part(Index offset, Index count) const { return {data_ + offset, count}; }

 private:
  double* data_ = nullptr;
  Index size_ = 0;
};

/// `size` rounded up to whole cache lines.
constexpr Index padded(Index size) { return (size + 7) / 8 * 8; }

}  // namespace rmopt
