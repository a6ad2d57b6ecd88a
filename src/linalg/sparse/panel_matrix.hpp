#pragma once

#include <cstdint>
#include <vector>

#include "linalg/runtime/buffer.hpp"

namespace rmopt {

/// A sparse matrix A whose columns come in groups, the nodes, such as the six coordinates of a pose. Consecutive rows
/// that touch the same nodes make a panel, which is stored dense, row by row.
class PanelMatrix {
 public:
  using Numbers = BasicSpan<const std::int32_t>;

  struct Panel {
    Index first_row;
    Index rows;
    Index width;
    Index first_value;
    Index first_column;  ///< In the list of all panels' columns.
    Index first_node;    ///< Likewise.
    Index node_count;
  };

  /// Node k has the columns from node_starts[k] up to node_starts[k + 1]. There are no rows yet.
  explicit PanelMatrix(std::vector<std::int32_t> node_starts) : node_starts_(std::move(node_starts)) {}

  /// Appends a row that touches these distinct nodes. Returns where its values begin: those of each node in turn.
  Index add_row(Numbers nodes);
  /// After the last row, makes room for the values.
  void allocate();

  Index rows() const { return rows_; }
  Index cols() const { return node_starts_.back(); }
  Index node_count() const { return std::ssize(node_starts_) - 1; }
  Index node_start(Index node) const { return node_starts_[node]; }
  Index node_width(Index node) const { return node_starts_[node + 1] - node_starts_[node]; }
  Index widest_panel() const { return widest_; }

  const std::vector<Panel>& panels() const { return panels_; }
  Numbers nodes_of(const Panel& panel) const { return {nodes_.data() + panel.first_node, panel.node_count}; }
  Span values() { return values_; }
  ConstSpan values() const { return values_; }

  // Each takes up to two arrays like the widest panel's rows from the Scratch.

  void apply(ConstSpan v, Span out) const;
  void apply_adjoint(ConstSpan w, Span out) const;
  /// out = AᵀA v, in one pass over A.
  void apply_normal(ConstSpan v, Span out) const;
  /// The diagonal of AᵀA.
  void squared_column_norms(Span out) const;
  /// Writes PᵀP for a panel P, as a whole square matrix.
  void gram(const Panel& panel, double* out) const;

 private:
  template <class Body>
  void for_panels(const Body& body) const;

  std::vector<std::int32_t> node_starts_;
  std::vector<Panel> panels_;
  std::vector<std::int32_t> nodes_;
  std::vector<std::int32_t> columns_;
  Buffer values_;
  Index rows_ = 0;
  Index value_count_ = 0;
  Index widest_ = 0;
};

}  // namespace rmopt
