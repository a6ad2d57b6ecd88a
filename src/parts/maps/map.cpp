#include "parts/maps/map.hpp"

#include <utility>

#include "linalg/vector.hpp"
#include "parts/maps/column_groups.hpp"
#include "support/arguments.hpp"

namespace rmopt {

Map::Map(Index rows, Index cols, Function value, Function jacobian)
    : rows_(rows), cols_(cols), form_(Form::kDense), value_(std::move(value)), jacobian_(std::move(jacobian)) {
  checked_product("the dense Jacobian", rows, cols);
  if (!jacobian_) groups_ = std::make_unique<ColumnGroups>(rows, cols);
}

Map::Map(Index rows, Index cols, Function value, Function jacobian, Pattern pattern)
    : rows_(positive_size("rows", rows)),
      cols_(positive_size("cols", cols)),
      form_(Form::kSparse),
      value_(std::move(value)),
      jacobian_(std::move(jacobian)),
      pattern_(std::move(pattern)) {
  if (!jacobian_) groups_ = std::make_unique<ColumnGroups>(rows, cols, pattern_);
}

Map::Map(Index rows, Index cols, Function value, Product apply, Product adjoint)
    : rows_(positive_size("rows", rows)),
      cols_(positive_size("cols", cols)),
      form_(Form::kProducts),
      value_(std::move(value)),
      apply_(std::move(apply)),
      adjoint_(std::move(adjoint)) {}

Map::~Map() = default;

bool Map::value(ConstSpan x, Span out) const { return value_(x, out) && all_finite(out); }

void Map::require_size(Index size) const {
  require(size == cols_, "the map takes ", cols_, " doubles, and its argument has ", size);
}

}  // namespace rmopt
