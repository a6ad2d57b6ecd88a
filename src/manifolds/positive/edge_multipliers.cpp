#include "manifolds/positive/edge_multipliers.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"

namespace rmopt {
namespace {

// Below this part of its row and of its column, an entry is too near their rounding to determine a multiplier.
constexpr double kNegligibleShare = 1e-13;

// Relative to the largest slope of an entry: what counts as clearly positive, and its negative as 0 but for rounding.
constexpr double kSlopeMargin = 1e-10;

// The rows, and then the columns, in groups that entries of some weight tie together.
class Groups {
 public:
  Groups(Scratch& scratch, Marginals marginals, MatrixView<const double> x)
      : rows_(x.rows), leaders_(scratch.array<Index>(x.rows + x.cols)), count_(leaders_.size()) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    for (Index j = 0; j < x.cols; ++j) {
      for (Index i = 0; i < x.rows && count_ > 1; ++i) {
        if (x(i, j) <= kNegligibleShare * std::min(marginals.rows[i], marginals.cols[j]) || of_row(i) == of_col(j))
          continue;
        std::replace(leaders_.begin(), leaders_.end(), of_col(j), of_row(i));
        --count_;
      }
    }
  }

  Index count() const { return count_; }
  Index of_row(Index i) const { return leaders_[i]; }
  Index of_col(Index j) const { return leaders_[rows_ + j]; }

 private:
  Index rows_;
  BasicSpan<Index> leaders_;
  Index count_;
};

// Shifts for which slope + shift of the row − shift of the column is at least `least` between any two groups. They are
// shortest paths, by Bellman and Ford's method, which settles unless some cycle is negative.
bool find_shifts(const Groups& groups, MatrixView<const double> slopes, double least, Span shifts) {
  fill(shifts, 0);
  for (Index round = 0; round < groups.count(); ++round) {
    bool is_settled = true;
    for (Index j = 0; j < slopes.cols; ++j) {
      double& shift = shifts[groups.of_col(j)];
      for (Index i = 0; i < slopes.rows; ++i) {
        const double most = slopes(i, j) - least + shifts[groups.of_row(i)];
        if (shift <= most || groups.of_row(i) == groups.of_col(j)) continue;
        shift = most;
        is_settled = false;
      }
    }
    if (is_settled) return true;
  }
  return false;
}

}  // namespace

void settle_edge_multipliers(Marginals marginals, MatrixView<const double> x, MatrixView<double> gradient) {
  Scratch scratch;
  const Groups groups(scratch, marginals, x);
  if (groups.count() == 1) return;
  const auto slopes = scratch.matrix(x.rows, x.cols);
  const Span shifts = scratch.vector(x.rows + x.cols);
  double margin = 0;
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) {
      slopes(i, j) = gradient(i, j) / x(i, j);
      margin = std::max(margin, kSlopeMargin * std::abs(slopes(i, j)));
    }
  }
  if (!find_shifts(groups, slopes, margin, shifts) && !find_shifts(groups, slopes, -margin, shifts)) return;
  for (Index j = 0; j < x.cols; ++j) {
    for (Index i = 0; i < x.rows; ++i) {
      if (groups.of_row(i) == groups.of_col(j)) continue;
      gradient(i, j) = x(i, j) * std::max(slopes(i, j) + shifts[groups.of_row(i)] - shifts[groups.of_col(j)], 0.0);
    }
  }
}

}  // namespace rmopt
