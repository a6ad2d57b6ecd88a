#include "solvers/methods/least_squares/sparse_jacobian.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>

#include "support/arguments.hpp"
#include "support/buckets.hpp"

namespace rmopt {
namespace {

// Cutting a node this narrow saves fewer zeros than a second node costs.
constexpr Index kWidestUncutNode = 3;

// Calls body(position, row, column) for each entry of a dense or sparse Jacobian.
template <class Body>
void for_jacobian_entries(const Map& map, const Body& body) {
  const Pattern& pattern = map.pattern();
  for (Index k = 0; k < pattern.size(); ++k) body(k, pattern.rows[k], pattern.cols[k]);
  for (Index j = 0; map.form() == Map::Form::kDense && j < map.cols(); ++j) {
    for (Index i = 0; i < map.rows(); ++i) body(i + j * map.rows(), i, j);
  }
}

// Adds a multiple of a row of the basis to the values at a target.
template <class Width>
void add_to_target(double factor, const double* __restrict from, Width width, double* __restrict values, Index target) {
  if (target < 0) {
    for (Index k = 0; k < width; ++k) values[~target + k] = factor * from[k];
  } else {
    for (Index k = 0; k < width; ++k) values[target + k] += factor * from[k];
  }
}

}  // namespace

SparseJacobian::SparseJacobian(const SumOfLosses& losses, const TangentBasis& basis, Index point_size)
    : matrix_(list_nodes(basis, point_size)) {
  std::vector<Index> offsets(matrix_.node_count(), -1);
  for (const ResidualEntry& entry : losses.entries()) add_rows(entry, offsets);
  matrix_.allocate();
}

std::vector<std::int32_t> SparseJacobian::list_nodes(const TangentBasis& basis, Index point_size) {
  std::vector<std::int32_t> starts{0};
  sources_.reserve(point_size);
  for (const TangentBasis::Part& part : basis.parts()) {
    const Index count = part.is_plain ? 1 : part.block.manifold->coordinate_size();
    const TangentBasis::Cut cut = count > kWidestUncutNode ? part.cut : TangentBasis::Cut();
    for (Index i = 0; i < part.block.manifold->size(); ++i) {
      const Index first = i < cut.entries ? 0 : cut.coordinates;
      const auto width = static_cast<std::int32_t>(i < cut.entries ? cut.coordinates : count - first);
      if (width > 0 && (i == 0 || i == cut.entries || part.is_plain)) starts.push_back(starts.back() + width);
      const auto node = static_cast<std::int32_t>(starts.size()) - 2;
      sources_.push_back({part.is_plain ? -1 : part.first_value + i * count + first, node, width});
    }
  }
  return starts;
}

// `offsets` has the place of each node within the current row, and is −1 between rows.
void SparseJacobian::add_rows(const ResidualEntry& entry, std::vector<Index>& offsets) {
  const Map& map = *entry.map;
  Pattern full;
  if (map.form() == Map::Form::kDense) {
    for_jacobian_entries(map, [&](Index /*position*/, Index row, Index column) {
      full.rows.push_back(static_cast<std::int32_t>(row));
      full.cols.push_back(static_cast<std::int32_t>(column));
    });
  }
  const Pattern& pattern = map.form() == Map::Form::kDense ? full : map.pattern();
  const Buckets by_row(pattern.rows, map.rows());
  const Source* sources = &sources_[entry.block.offset];
  const Index first_target = std::ssize(targets_);
  targets_.resize(first_target + pattern.size());
  std::vector<std::int32_t> nodes;
  for (Index row = 0; row < map.rows(); ++row) {
    nodes.clear();
    for (const std::int32_t position : by_row[row]) {
      const Source& source = sources[pattern.cols[position]];
      if (source.width > 0 && std::exchange(offsets[source.node], 0) < 0) nodes.push_back(source.node);
    }
    std::sort(nodes.begin(), nodes.end());
    Index next = matrix_.add_row(nodes);
    for (const std::int32_t node : nodes) offsets[node] = ~std::exchange(next, next + matrix_.node_width(node));
    if (next > kMaxSize) fail(Status::kOutOfMemory, "the sparse Jacobian has more than ", kMaxSize, " entries");
    for (const std::int32_t position : by_row[row]) {
      const Source& source = sources[pattern.cols[position]];
      if (source.width == 0) continue;
      Index& offset = offsets[source.node];
      targets_[first_target + position] = static_cast<std::int32_t>(offset);
      if (offset < 0) offset = ~offset;
    }
    for (const std::int32_t node : nodes) offsets[node] = -1;
  }
}

void SparseJacobian::load(const SumOfLosses& losses, const TangentBasis& basis, ConstSpan row_weights) {
  static constexpr double kOne = 1;
  double* values = matrix_.values().data();
  const double* bases = basis.values().data();
  const std::int32_t* targets = targets_.data();
  const double* weights = row_weights.data();
  for (Index k = 0; const ResidualEntry& entry : losses.entries()) {
    const ConstSpan entries = losses.linearisation(k++).entries();
    const Source* sources = &sources_[entry.block.offset];
    for_jacobian_entries(*entry.map, [&](Index position, Index row, Index column) {
      const Source& source = sources[column];
      const double factor = weights[row] * entries[position];
      const double* from = source.basis_row < 0 ? &kOne : bases + source.basis_row;
      const auto add = [&](auto width) { add_to_target(factor, from, width, values, targets[position]); };
      // The widths of poses and of plain entries are worth unrolling.
      if (source.width == 3) return add(std::integral_constant<Index, 3>());
      if (source.width == 1) return add(std::integral_constant<Index, 1>());
      add(Index{source.width});
    });
    targets += entries.size();
    weights += entry.map->rows();
  }
}

}  // namespace rmopt
