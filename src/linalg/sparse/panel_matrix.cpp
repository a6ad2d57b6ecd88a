#include "linalg/sparse/panel_matrix.hpp"

#include <algorithm>
#include <array>
#include <type_traits>

#include "linalg/runtime/workspace.hpp"
#include "linalg/vector.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// Calls body(width, first, second) with two temporary rows. Loops over the widths of two or three nodes of three
// coordinates, such as rotations and translations, are worth unrolling, so those come as constants.
template <class Body>
void with_rows_of_width(Index width, Span room, const Body& body) {
  const auto fixed = [&]<Index kWidth>(std::integral_constant<Index, kWidth> constant) {
    std::array<double, kWidth> first;
    std::array<double, kWidth> second;
    body(constant, first.data(), second.data());
  };
  if (width == 6) return fixed(std::integral_constant<Index, 6>());
  if (width == 9) return fixed(std::integral_constant<Index, 9>());
  body(width, room.data(), room.data() + width);
}

template <class Width>
double row_product(const double* row, const double* v, Width width) {
  double even = 0;
  double odd = 0;
  for (Index k = 0; k + 1 < width; k += 2) {
    even += row[k] * v[k];
    odd += row[k + 1] * v[k + 1];
  }
  return even + odd + (width % 2 != 0 ? row[width - 1] * v[width - 1] : 0);
}

}  // namespace

Index PanelMatrix::add_row(Numbers nodes) {
  if (panels_.empty() || !std::ranges::equal(nodes, nodes_of(panels_.back()))) {
    Panel panel{rows_, 0, 0, value_count_, std::ssize(columns_), std::ssize(nodes_), nodes.size()};
    for (const std::int32_t node : nodes) {
      nodes_.push_back(node);
      for (std::int32_t j = node_starts_[node]; j < node_starts_[node + 1]; ++j) columns_.push_back(j);
    }
    panel.width = std::ssize(columns_) - panel.first_column;
    widest_ = std::max(widest_, panel.width);
    panels_.push_back(panel);
  }
  ++rows_;
  ++panels_.back().rows;
  return std::exchange(value_count_, value_count_ + panels_.back().width);
}

void PanelMatrix::allocate() {
  require_memory("the sparse Jacobian", static_cast<double>(value_count_));
  values_ = Buffer::uninitialised(value_count_);
}

// Calls body(panel, its width, its values, its columns, and two temporary rows).
template <class Body>
void PanelMatrix::for_panels(const Body& body) const {
  Scratch scratch;
  const Span room = scratch.vector(2 * widest_);
  for (const Panel& panel : panels_) {
    with_rows_of_width(panel.width, room, [&](auto width, double* first, double* second) {
      body(panel, width, values_.data() + panel.first_value, columns_.data() + panel.first_column, first, second);
    });
  }
}

void PanelMatrix::apply(ConstSpan v, Span out) const {
  for_panels(
      [&](const Panel& panel, auto width, const double* row, const std::int32_t* columns, double* part, double*) {
        for (Index k = 0; k < width; ++k) part[k] = v[columns[k]];
        for (Index i = 0; i < panel.rows; ++i, row += width) out[panel.first_row + i] = row_product(row, part, width);
      });
}

void PanelMatrix::apply_adjoint(ConstSpan w, Span out) const {
  fill(out, 0);
  for_panels([&](const Panel& panel, auto width, const double* row, const std::int32_t* columns, double* sum, double*) {
    for (Index k = 0; k < width; ++k) sum[k] = 0;
    for (Index i = 0; i < panel.rows; ++i, row += width) {
      const double factor = w[panel.first_row + i];
      for (Index k = 0; k < width; ++k) sum[k] += factor * row[k];
    }
    for (Index k = 0; k < width; ++k) out[columns[k]] += sum[k];
  });
}

void PanelMatrix::apply_normal(ConstSpan v, Span out) const {
  fill(out, 0);
  for_panels(
      [&](const Panel& panel, auto width, const double* row, const std::int32_t* columns, double* part, double* sum) {
        for (Index k = 0; k < width; ++k) part[k] = v[columns[k]];
        for (Index k = 0; k < width; ++k) sum[k] = 0;
        for (Index i = 0; i < panel.rows; ++i, row += width) {
          const double factor = row_product(row, part, width);
          for (Index k = 0; k < width; ++k) sum[k] += factor * row[k];
        }
        for (Index k = 0; k < width; ++k) out[columns[k]] += sum[k];
      });
}

void PanelMatrix::squared_column_norms(Span out) const {
  fill(out, 0);
  for_panels([&](const Panel& panel, auto width, const double* row, const std::int32_t* columns, double* sum, double*) {
    for (Index k = 0; k < width; ++k) sum[k] = 0;
    for (Index i = 0; i < panel.rows; ++i, row += width) {
      for (Index k = 0; k < width; ++k) sum[k] += row[k] * row[k];
    }
    for (Index k = 0; k < width; ++k) out[columns[k]] += sum[k];
  });
}

void PanelMatrix::gram(const Panel& panel, double* out) const {
  Scratch scratch;
  with_rows_of_width(panel.width, scratch.vector(2 * panel.width), [&](auto width, double* sum, double* /*unused*/) {
    for (Index j = 0; j < width; ++j) {
      const double* row = values_.data() + panel.first_value;
      for (Index k = 0; k < width; ++k) sum[k] = 0;
      for (Index i = 0; i < panel.rows; ++i, row += width) {
        for (Index k = 0; k < width; ++k) sum[k] += row[j] * row[k];
      }
      for (Index k = 0; k < width; ++k) out[j * width + k] = sum[k];
    }
  });
}

}  // namespace rmopt
