#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include "linalg/runtime/buffer.hpp"
#include "linalg/vector.hpp"
#include "parts/operators/standard_operators.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Every size is at most kMaxSize, and narrow indices spare a quarter of the memory traffic.
using Positions = std::vector<std::int32_t>;

class Sparse final : public FlatOperator {
 public:
  Sparse(Indices starts, Indices columns, ConstSpan values, Index cols)
      : FlatOperator(starts.size() - 1, cols),
        starts_(starts.begin(), starts.end()),
        columns_(columns.begin(), columns.end()),
        values_(values) {}

  std::string name() const override { return "sparse"; }

  void apply(ConstSpan x, Span out) const override {
    for (Index i = 0; i < rows_; ++i) {
      double sum = 0;
      for (Index k = starts_[i]; k < starts_[i + 1]; ++k) sum += values_[k] * x[columns_[k]];
      out[i] = sum;
    }
  }

  void apply_adjoint(ConstSpan y, Span out) const override {
    fill(out, 0);
    for (Index i = 0; i < rows_; ++i) {
      const double factor = y[i];
      for (Index k = starts_[i]; k < starts_[i + 1]; ++k) out[columns_[k]] += values_[k] * factor;
    }
  }

 private:
  Positions starts_;
  Positions columns_;
  Buffer values_;
};

// The adjoint times the operator is diagonal, and counts how often each entry is selected.
double selection_norm(Positions indices) {
  std::sort(indices.begin(), indices.end());
  Index most = 0;
  Index run = 0;
  for (std::size_t k = 0; k < indices.size(); ++k) {
    run = k > 0 && indices[k] == indices[k - 1] ? run + 1 : 1;
    most = std::max(most, run);
  }
  return std::sqrt(static_cast<double>(most));
}

class Selection final : public Operator {
 public:
  Selection(std::shared_ptr<const Positions> indices, double norm, bool is_complex = false)
      : indices_(std::move(indices)), count_(std::ssize(*indices_)), norm_(norm), is_complex_(is_complex) {}

  std::string name() const override { return "selection"; }

  OperatorPtr on(const Shape& shape) const override {
    const Index entries = shape.rows * shape.cols;
    const auto largest = std::max_element(indices_->begin(), indices_->end());
    require(*largest < entries, "indices[", largest - indices_->begin(), "] of the selection is ", *largest,
            " and its argument has ", entries, " entries; it must be from 0 to ", entries - 1);
    checked_product("the result of the selection", count_, shape.is_complex ? 2 : 1);
    return std::make_shared<Selection>(indices_, norm_, shape.is_complex);
  }

  Shape output_shape() const override { return {count_, 1, is_complex_}; }

  void apply(ConstSpan x, Span out) const override {
    visit([&](Index from, Index to) { out[to] = x[from]; });
  }

  void apply_adjoint(ConstSpan y, Span out) const override {
    fill(out, 0);
    visit([&](Index from, Index to) { out[from] += y[to]; });
  }

  double known_norm() const override { return norm_; }

 private:
  // Calls body(position in the argument, position in the result) for every double of the result.
  template <class Body>
  void visit(const Body& body) const {
    const Positions& indices = *indices_;
    if (!is_complex_) {
      for (Index k = 0; k < count_; ++k) body(indices[k], k);
      return;
    }
    for (Index k = 0; k < 2 * count_; ++k) body(2 * Index{indices[k / 2]} + k % 2, k);
  }

  std::shared_ptr<const Positions> indices_;
  Index count_;
  double norm_;
  bool is_complex_;
};

void require_entries(Indices col_indices, ConstSpan values, Index cols) {
  require_indices("col_indices", col_indices, positive_size("cols", cols));
  require_finite("values", values);
}

}  // namespace

void require_indices(std::string_view name, Indices indices, Index count) {
  for (Index k = 0; k < indices.size(); ++k) {
    require(indices[k] >= 0 && indices[k] < count, name, "[", k, "] is ", indices[k], "; it must be from 0 to ",
            count - 1);
  }
}

OperatorPtr sparse_operator_from_triplets(Indices row_indices, Indices col_indices, ConstSpan values, Index rows,
                                          Index cols) {
  require_indices("row_indices", row_indices, positive_size("rows", rows));
  require_entries(col_indices, values, cols);
  require_memory("the sparse operator", 1.5 * static_cast<double>(rows) + 3.5 * static_cast<double>(values.size()));
  // Each row's end moves down to its start as the row fills.
  std::vector<Index> starts(rows + 1);
  for (const Index row : row_indices) ++starts[row];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Index> columns(values.size());
  Buffer sorted(values.size());
  for (Index k = values.size() - 1; k >= 0; --k) {
    const Index place = --starts[row_indices[k]];
    columns[place] = col_indices[k];
    sorted[place] = values[k];
  }
  return std::make_shared<Sparse>(starts, columns, sorted, cols);
}

OperatorPtr sparse_operator_from_rows(Indices row_starts, Indices col_indices, ConstSpan values, Index cols) {
  const Index rows = row_starts.size() - 1;
  require(row_starts[0] == 0 && row_starts[rows] == values.size(), "row_starts runs from ", row_starts[0], " to ",
          row_starts[rows], "; it must run from 0 to the count, ", values.size());
  for (Index i = 0; i < rows; ++i) {
    require(row_starts[i] <= row_starts[i + 1], "row_starts[", i, "] is ", row_starts[i], " and the next is ",
            row_starts[i + 1], "; they must not fall");
  }
  require_entries(col_indices, values, cols);
  return std::make_shared<Sparse>(row_starts, col_indices, values, cols);
}

OperatorPtr selection_operator(Indices indices) {
  positive_size("the number of indices", indices.size());
  require_indices("indices", indices, kMaxSize);
  auto kept = std::make_shared<const Positions>(indices.begin(), indices.end());
  return std::make_shared<Selection>(kept, selection_norm(*kept));
}

}  // namespace rmopt
