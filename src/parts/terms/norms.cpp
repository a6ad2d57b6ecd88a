#include <algorithm>
#include <cmath>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "parts/simplex_projection.hpp"
#include "parts/terms/sparse_norm.hpp"
#include "parts/terms/standard_terms.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

Index doubles_per_entry(const Shape& shape) { return shape.is_complex ? 2 : 1; }

// The sum of the norms of the groups. With no `rows_` the whole array is one group.
class GroupNorm final : public Term {
 public:
  GroupNorm(double weight, Index rows, Index cols, Groups groups)
      : weight_(weight), rows_(rows), cols_(cols), groups_(groups) {}

  std::string name() const override {
    return rows_ == 0 ? "l2" : groups_ == Groups::kRows ? "row group" : "column group";
  }

  TermPtr on(const Shape& shape) const override {
    auto bound = std::make_shared<GroupNorm>(weight_, rows_, cols_, groups_);
    if (rows_ == 0) {
      bound->grouping_ = {shape.size(), 1, 1};
    } else {
      const Index width = doubles_per_entry(reshaped(name(), shape, rows_, cols_));
      bound->grouping_ = groups_ == Groups::kRows ? Grouping{width, rows_, cols_} : Grouping{width * rows_, cols_, 1};
    }
    bound->ignores_basis_ = bound->grouping_.count == 1 || (groups_ == Groups::kRows && rows_ == shape.rows);
    return bound;
  }

  double value(ConstSpan y) const override {
    Scratch scratch;
    return weight_ * absolute_sum(grouping_.norms(scratch, y));
  }

  void prox(ConstSpan y, double step, Span out) const override {
    Scratch scratch;
    const Span factors = grouping_.norms(scratch, y);
    for (double& factor : factors) factor = kept(factor, step);
    grouping_.visit([&](Index i, Index g) { out[i] = factors[g] * y[i] + 0.0; });
  }

  // A group that survives keeps the part of u along y, and shrinks the rest as it does y.
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    Scratch scratch;
    const Span factors = grouping_.norms(scratch, y);
    const Span along = grouping_.components(scratch, y, factors, u);
    for (Index g = 0; g < grouping_.count; ++g) {
      const double length = factors[g];
      factors[g] = kept(length, step);
      along[g] = factors[g] > 0 && length > 0 ? (1 - factors[g]) * along[g] / length : 0;
    }
    grouping_.visit([&](Index i, Index g) { out[i] = factors[g] * u[i] + along[g] * y[i]; });
  }

  double lipschitz() const override { return weight_ * std::sqrt(static_cast<double>(grouping_.count)); }
  bool ignores_basis() const override { return ignores_basis_; }

  std::unique_ptr<SparseNorm> as_sparse_norm() const override {
    return std::make_unique<SparseNorm>(grouping_, [&](Index) { return weight_; });
  }

 private:
  // The share of a group of this length that the prox leaves.
  double kept(double length, double step) const {
    const double threshold = step * weight_;
    return threshold == 0 ? 1 : length <= threshold ? 0 : 1 - threshold / length;
  }

  double weight_;
  Index rows_;
  Index cols_;
  Groups groups_;
  Grouping grouping_;
  bool ignores_basis_ = false;
};

// By Moreau's identity the prox removes the projection onto an ℓ1 ball, which caps the moduli at a common level.
class MaximumNorm final : public Term {
 public:
  explicit MaximumNorm(double weight, Grouping entries = {}) : weight_(weight), entries_(entries) {}

  std::string name() const override { return "linf"; }

  TermPtr on(const Shape& shape) const override {
    return std::make_shared<MaximumNorm>(weight_, Grouping{doubles_per_entry(shape), shape.rows * shape.cols, 1});
  }

  double value(ConstSpan y) const override {
    if (!all_finite(y)) return kNaN;
    Scratch scratch;
    const Span sizes = moduli(scratch, y);
    return weight_ * *std::max_element(sizes.begin(), sizes.end());
  }

  void prox(ConstSpan y, double step, Span out) const override {
    Scratch scratch;
    const Span sizes = moduli(scratch, y);
    const double cap = level(sizes, step);
    entries_.visit([&](Index i, Index g) { out[i] = sizes[g] <= cap ? y[i] : cap * (y[i] / sizes[g]) + 0.0; });
  }

  // The level moves by the mean of the radial changes of the capped entries.
  void prox_derivative(ConstSpan y, double step, ConstSpan u, Span out) const override {
    if (weight_ == 0) return copy(u, out);
    Scratch scratch;
    const Span sizes = moduli(scratch, y);
    const double cap = level(sizes, step);
    if (cap == 0) return fill(out, 0);
    const Span along = entries_.components(scratch, y, sizes, u);
    double sum = 0;
    double capped = 0;
    for (Index g = 0; g < entries_.count; ++g) {
      sum += sizes[g] >= cap ? along[g] : 0;
      capped += sizes[g] >= cap ? 1 : 0;
    }
    entries_.visit([&](Index i, Index g) {
      const double phase = y[i] / std::max(sizes[g], cap);
      out[i] = sizes[g] < cap ? u[i] : cap / sizes[g] * (u[i] - along[g] * phase) + sum / capped * phase;
    });
  }

  double lipschitz() const override { return weight_; }

 private:
  Span moduli(Scratch& scratch, ConstSpan y) const {
    if (entries_.run > 1) return entries_.norms(scratch, y);
    const Span out = scratch.vector(y.size());
    for (Index i = 0; i < y.size(); ++i) out[i] = std::abs(y[i]);
    return out;
  }

  double level(ConstSpan sizes, double step) const {
    return absolute_sum(sizes) <= step * weight_ ? 0 : std::max(simplex_threshold(sizes, step * weight_), 0.0);
  }

  double weight_;
  Grouping entries_;
};

}  // namespace

Shape reshaped(std::string_view term, const Shape& shape, Index rows, Index cols) {
  const bool transposed = shape.cols > 1 && rows != cols && rows == shape.cols;
  require(rows * cols == shape.rows * shape.cols && !transposed, "the ", term, " term is for a ", rows, " x ", cols,
          " matrix and its argument is ", shape.rows, " x ", shape.cols, "; give it the sizes of its argument");
  return {rows, cols, shape.is_complex};
}

TermPtr l2_term(double weight) {
  return std::make_shared<GroupNorm>(nonnegative_number("weight", weight), 0, 0, Groups::kColumns);
}

TermPtr linf_term(double weight) { return std::make_shared<MaximumNorm>(nonnegative_number("weight", weight)); }

TermPtr group_term(double weight, Index rows, Index cols, Groups groups) {
  checked_product("the matrix of a group term", rows, cols);
  return std::make_shared<GroupNorm>(nonnegative_number("weight", weight), rows, cols, groups);
}

}  // namespace rmopt
