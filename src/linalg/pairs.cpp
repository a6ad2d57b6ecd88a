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
Index stride_for(Index size, bool is_single) { return is_single ? (size + 15) / 16 * 16 | 16 : padded(size) | 8; }

double passes(Index count, Index size) { return static_cast<double>(count) * static_cast<double>(size); }

}  // namespace

Pairs::Pairs(Index size, Index slots, Precision precision)
    : is_single_(precision == Precision::kSingle),
      size_(size),
      stride_(stride_for(size, is_single_)),
      values_(Buffer::uninitialised((is_single_ ? 1 : 2) * slots * stride_)),
      units_(is_single_ ? 2 * slots : 0) {}

void Pairs::add_dots(Index first_row, Index rows, Index count, const double* x, const double* y, double* sums) const {
  if (is_single_) return kernels().dot_single_columns(columns<float>(first_row, rows, count), x, y, sums);
  kernels().dot_columns(columns<double>(first_row, rows, count), x, y, sums);
}

void Pairs::restore_units(Span products) const {
  for (Index k = 0; is_single_ && k < products.size(); ++k) products[k] *= units_[k / 2];
}

double Pairs::replace(Index slot, Change point, Change gradient, Change preconditioned, Span products) {
  const KernelSet& kernel = kernels();
  const Index count = products.size() / 2;
  const bool is_plain = preconditioned.to.data() == gradient.to.data();
  if (is_single_) {
    units_[2 * slot] = point.unit;
    units_[2 * slot + 1] = preconditioned.unit;
  }
  Scratch scratch;
  const Span sums = scratch.vector(products.size() + 1);
  sum_over_rows(size_, passes(count + 4, size_), sums, [&](Index first, Index rows, double* partial) {
    alignas(64) std::array<double, kChunk> spare;
    for (Index i = first; i < first + rows; i += kChunk) {
      const Index n = std::min(kChunk, first + rows - i);
      const auto write = [&](const Change& change, double* out) {
        kernel.combine(n, change.of_to, change.to.data() + i, change.of_from, change.from.data() + i, out);
        return out;
      };
      const auto store = [&](const Change& change, Index column) {
        const Index place = column * stride_ + i;
        if (!is_single_) return write(change, values_.data() + place);
        kernel.to_single(n, 1 / change.unit, write(change, spare.data()),
                         reinterpret_cast<float*>(values_.data()) + place);
        return spare.data();
      };
      const double* s = store(point, 2 * slot);
      partial[2 * count] += kernel.dot(n, s, s);
      const double* z = store(preconditioned, 2 * slot + 1);
      add_dots(i, n, count, is_plain ? z : write(gradient, spare.data()), gradient.to.data() + i, partial);
    }
  });
  std::copy_n(sums.data(), products.size(), products.data());
  restore_units(products);
  return sums[products.size()];
}

void Pairs::multiply(ConstSpan g, Span products) const {
  const Index count = products.size() / 2;
  sum_over_rows(size_, passes(count + 1, size_), products, [&](Index first, Index rows, double* partial) {
    add_dots(first, rows, count, g.data() + first, g.data() + first, partial);
  });
  restore_units(products);
}

Pairs::Combination Pairs::combine(double a, ConstSpan h, ConstSpan g, ConstSpan weights, Span out) const {
  Scratch scratch;
  const Span scaled = scratch.vector(is_single_ ? weights.size() : 0);
  for (Index k = 0; k < scaled.size(); ++k) scaled[k] = weights[k] * units_[k];
  std::array<double, 2> sums{};
  sum_over_rows(size_, passes(weights.size() + 2, size_), sums, [&](Index first, Index rows, double* partial) {
    if (is_single_) {
      kernels().combine_single_columns(a, h.data() + first, g.data() + first,
                                       columns<float>(first, rows, weights.size()), scaled.data(), out.data() + first,
                                       partial);
    } else {
      kernels().combine_columns(a, h.data() + first, g.data() + first, columns<double>(first, rows, weights.size()),
                                weights.data(), out.data() + first, partial);
    }
  });
  return {sums[0], sums[1]};
}

}  // namespace rmopt
