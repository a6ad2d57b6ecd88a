#include "linalg/pairs.hpp"

#include <algorithm>
#include <array>

#include "linalg/kernels/kernel_set.hpp"
#include "linalg/parallel.hpp"

namespace rmopt {
namespace {

// Rows at a time: the new pair and the gradient stay cached while the old pairs stream past.
constexpr Index kChunk = 4096;

// Columns that lie a multiple of 4 KB apart would compete for the same few lines of the cache.
Index stride_for(Index size) { return padded(size) | 8; }

double passes(Index count, Index size) { return static_cast<double>(count) * static_cast<double>(size); }

}  // namespace

Pairs::Pairs(Index size, Index slots)
    : size_(size), stride_(stride_for(size)), values_(Buffer::uninitialised(2 * slots * stride_)) {}

double Pairs::replace(Index slot, ConstSpan x, ConstSpan new_x, ConstSpan g, ConstSpan new_g, Span products) {
  const KernelSet& kernel = kernels();
  const Index count = products.size() / 2;
  double* s = values_.data() + 2 * slot * stride_;
  double* y = s + stride_;
  Scratch scratch;
  const Span sums = scratch.vector(products.size() + 1);
  sum_over_rows(size_, passes(count + 4, size_), sums, [&](Index first, Index rows, double* partial) {
    for (Index i = first; i < first + rows; i += kChunk) {
      const Index n = std::min(kChunk, first + rows - i);
      kernel.combine(n, 1, new_x.data() + i, -1, x.data() + i, s + i);
      kernel.combine(n, 1, new_g.data() + i, -1, g.data() + i, y + i);
      partial[2 * count] += kernel.dot(n, s + i, s + i);
      kernel.dot_columns(columns(i, n, count), y + i, new_g.data() + i, partial);
    }
  });
  std::copy_n(sums.data(), products.size(), products.data());
  return sums[products.size()];
}

void Pairs::multiply(ConstSpan g, Span products) const {
  const Index count = products.size() / 2;
  sum_over_rows(size_, passes(count + 1, size_), products, [&](Index first, Index rows, double* partial) {
    kernels().dot_columns(columns(first, rows, count), g.data() + first, g.data() + first, partial);
  });
}

Pairs::Combination Pairs::combine(double a, ConstSpan g, ConstSpan weights, Span out) const {
  std::array<double, 2> sums{};
  sum_over_rows(size_, passes(weights.size() + 2, size_), sums, [&](Index first, Index rows, double* partial) {
    kernels().combine_columns(a, g.data() + first, columns(first, rows, weights.size()), weights.data(),
                              out.data() + first, partial);
  });
  return {sums[0], sums[1]};
}

}  // namespace rmopt
