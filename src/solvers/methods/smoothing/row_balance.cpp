#include "solvers/methods/smoothing/row_balance.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

class BalancedOperator final : public Operator {
 public:
  BalancedOperator(const Operator& map, const RowBalance& balance) : map_(map), balance_(balance) {}

  std::string name() const override { return map_.name(); }
  OperatorPtr on(const Shape& shape) const override { return map_.on(shape); }
  Shape output_shape() const override { return map_.output_shape(); }
  void apply(ConstSpan x, Span out) const override {
    map_.apply(x, out);
    balance_.divide(out);
  }
  void apply_adjoint(ConstSpan y, Span out) const override {
    Scratch scratch;
    const Span divided = scratch.vector(y.size());
    copy(y, divided);
    balance_.divide(divided);
    map_.apply_adjoint(divided, out);
  }

 private:
  const Operator& map_;
  const RowBalance& balance_;
};

// The product of a row and a Gaussian array is about as large as the row.
void estimate_row_sizes(const Operator& map, Index size, Span sizes) {
  constexpr int kProbes = 12;
  Scratch scratch;
  const Span probe = scratch.vector(size);
  const Span image = scratch.vector(sizes.size());
  Random random(0, kProbeStream);
  fill(sizes, 0);
  for (int k = 0; k < kProbes; ++k) {
    random.fill_normal(probe);
    map.apply(probe, image);
    for (Index i = 0; i < sizes.size(); ++i) sizes[i] += std::abs(image[i]);
  }
}

}  // namespace

RowBalance::RowBalance(const TermEntry& entry)
    : sizes_(entry.map && entry.term->is_indicator() ? entry.output_size() : 0) {}

// A row of pure rounding must not be blown up into a constraint, and a spread that the probes alone could give is none.
double RowBalance::measure(const TermEntry& entry) {
  constexpr double kLeastSize = 1e-6;
  constexpr double kEvenSize = 0.1;
  const Index size = entry.block.manifold->size();
  is_uneven_ = false;
  if (!sizes_.empty()) {
    estimate_row_sizes(*entry.map, size, sizes_);
    const double largest = *std::max_element(sizes_.begin(), sizes_.end());
    for (double& row : sizes_) {
      const double share = row > 0 && largest < kInfinity ? std::max(row / largest, kLeastSize) : 1;
      is_uneven_ = is_uneven_ || share < kEvenSize;
      row = std::exp2(std::round(std::log2(share)));
    }
  }
  return is_uneven_ ? operator_norm(BalancedOperator(*entry.map, *this), size) : operator_norm(*entry.map, size);
}

void RowBalance::multiply(Span y) const {
  if (!is_uneven_) return;
  for (Index i = 0; i < y.size(); ++i) y[i] *= sizes_[i];
}

void RowBalance::divide(Span y) const {
  if (!is_uneven_) return;
  for (Index i = 0; i < y.size(); ++i) y[i] /= sizes_[i];
}

}  // namespace rmopt
