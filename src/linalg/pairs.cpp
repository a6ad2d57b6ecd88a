#include "linalg/pairs.hpp"

#include <algorithm>
#include <array>

#include "linalg/kernels/kernel_set.hpp"
#include "linalg/runtime/parallel.hpp"

namespace rmopt {
namespace {

// Rows at a time: the new pair and the gradient stay cached while the old pairs stream past.
constexpr Index kChunk = 2048;

// Columns that lie a multiple of 4 KB apart would compete for the same few lines of the cache.
Index stride_for(Index size) { return padded(size) | 8; }

double passes(Index count, Index size) { return static_cast<double>(count) * static_cast<double>(size); }

}  // namespace

Pairs::Pairs(Index size, Index slots)
    : size_(size), stride_(stride_for(size)), values_(Buffer::uninitialised(2 * slots * stride_)) {}

double Pairs::replace(Index slot, Change point, Change gradient, Change preconditioned, Span products) {
  const KernelSet& kernel = kernels();
  const Index count = products.size() / 2;
  double* s = values_.data() + 2 * slot * stride_;
  double* z = s + stride_;
  const bool is_plain = preconditioned.to.data() == gradient.to.data();
  Scratch scratch;
  const Span sums = scratch.vector(products.size() + 1);
  sum_over_rows(size_, passes(count + 4, size_), sums, [&](Index first, Index rows, double* partial) {
    alignas(64) std::array<double, kChunk> spare;
    for (Index i = first; i < first + rows; i += kChunk) {
      const Index n = std::min(kChunk, first + rows - i);
      const auto write = [&](Change change, double* out) {
        kernel.combine(n, change.of_to, change.to.data() + i, change.of_from, change.from.data() + i, out);
        return out;
      };
      write(point, s + i);
      write(preconditioned, z + i);
      const double* y = is_plain ? z + i : write(gradient, spare.data());
      partial[2 * count] += kernel.dot(n, s + i, s + i);
      kernel.dot_columns(columns(i, n, count), y, gradient.to.data() + i, partial);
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

Pairs::Combination Pairs::combine(double a, ConstSpan h, ConstSpan g, ConstSpan weights, Span out) const {
  std::array<double, 2> sums{};
  sum_over_rows(size_, passes(weights.size() + 2, size_), sums, [&](Index first, Index rows, double* partial) {
    kernels().combine_columns(a, h.data() + first, g.data() + first, columns(first, rows, weights.size()),
                              weights.data(), out.data() + first, partial);
  });
  return {sums[0], sums[1]};
}

}  // namespace rmopt
