#include "solvers/steps/row_balance.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// The product of a row and a Gaussian array is about as large as the row.
void estimate_row_sizes(const TermArgument& argument, ConstSpan units, Span sizes) {
  constexpr int kProbes = 12;
  // The mean size of a standard normal number.
  constexpr double kMeanSize = 0.8;
  Scratch scratch;
  const Span probe = scratch.vector(argument.input_size());
  const Span image = scratch.vector(sizes.size());
  Random random(0, kProbeStream);
  fill(sizes, 0);
  for (int k = 0; k < kProbes; ++k) {
    random.fill_normal(probe);
    for (Index j = 0; j < units.size(); ++j) probe[j] *= units[j];
    argument.apply(probe, image);
    for (Index i = 0; i < sizes.size(); ++i) sizes[i] += std::abs(image[i]) / (kProbes * kMeanSize);
  }
}

}  // namespace

RowBalance::RowBalance(const TermEntry& entry, bool has_units)
    : sizes_((entry.map || has_units) && entry.term->is_indicator() ? entry.output_size() : 0) {}

// A row of pure rounding must not be blown up into a constraint, and a spread that the probes alone could give is none.
void RowBalance::measure(const TermArgument& argument, ConstSpan least, ConstSpan units) {
  constexpr double kLeastSize = 1e-6;
  constexpr double kEvenSize = 0.1;
  is_uneven_ = false;
  if (sizes_.empty()) return;
  estimate_row_sizes(argument, units, sizes_);
  for (Index i = 0; i < least.size(); ++i) sizes_[i] = std::max(sizes_[i], std::abs(least[i]));
  const double largest = *std::max_element(sizes_.begin(), sizes_.end());
  for (double& row : sizes_) {
    const double share = row > 0 && largest < kInfinity ? std::max(row / largest, kLeastSize) : 1;
    is_uneven_ = is_uneven_ || share < kEvenSize;
    row = std::exp2(std::round(std::log2(share)));
  }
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
