#include "manifolds/point_storage.hpp"

#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/rank_check.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// Points that were stored in single precision, or printed to three or four digits, are this near.
constexpr double kNear = 3e-3;

bool fits_row_major(const Manifold& manifold, ConstSpan array) {
  const Shape& shape = manifold.shape();
  if (shape.rows == 1 || shape.cols == 1 || manifold.ranks() != nullptr) return false;
  const Index width = shape.is_complex ? 2 : 1;
  Scratch scratch;
  const Span reordered = scratch.vector(array.size());
  for (Index i = 0; i < shape.rows; ++i) {
    for (Index j = 0; j < shape.cols; ++j) {
      copy(array.part((i * shape.cols + j) * width, width), reordered.part((i + j * shape.rows) * width, width));
    }
  }
  return manifold.infeasibility(reordered) <= kNear;
}

void import_finite(const Manifold& manifold, std::string_view name, ConstSpan array, MutablePoint out) {
  const bool has_factors = manifold.block(0).manifold != &manifold;
  const double violation = manifold.has(kNearestPoint) ? manifold.infeasibility(array) : 0;
  if (!(violation <= 16 * kEpsilon)) {
    if (violation <= kNear && manifold.nearest(array, out)) return;
  } else if (manifold.has(kNearestPoint) || !has_factors) {
    copy(array, out.values);
    if (manifold.prepare(out)) return;
  }
  if (!has_factors) {
    require_full_rank(manifold, name, array);
    fail(Status::kNotOnManifold, name, " is not on ", manifold.name(), ": ", manifold.infeasibility_formula(), " = ",
         violation,
         fits_row_major(manifold, array) ? "; it would be if read row-major, but rmopt is column-major"
                                         : "; rmopt_manifold_nearest_point gives a point that is");
  }
  // Each factor does what it can for itself, and the one at fault is named.
  for (Index index = 0; index < manifold.block_count(); ++index) {
    const Block block = manifold.block(index);
    import_finite(*block.manifold, text("block ", index, " of ", name), block.of_const(array), block.of(out));
  }
}

}  // namespace

void copy(Point from, MutablePoint to) {
  copy(from.values, to.values);
  copy(from.cache, to.cache);
}

void require_point_size(const Manifold& manifold, std::string_view name, Index size) {
  if (size == manifold.size()) return;
  fail(Status::kInvalidArgument, "the size of ", name, " is ", size, "; an array on ", manifold.name(), " has ",
       manifold.size(), " doubles");
}

void require_full_rank(const Manifold& manifold, std::string_view name, ConstSpan array) {
  if (const auto* check = dynamic_cast<const RankCheck*>(&manifold)) {
    const std::string fault = check->rank_fault(array);
    if (!fault.empty()) fail(Status::kNotOnManifold, name, " is not on ", manifold.name(), ": ", fault);
  }
  if (manifold.block(0).manifold == &manifold) return;
  for (Index index = 0; index < manifold.block_count(); ++index) {
    const Block block = manifold.block(index);
    require_full_rank(*block.manifold, text("block ", index, " of ", name), block.of_const(array));
  }
}

void import_point(const Manifold& manifold, std::string_view name, ConstSpan array, MutablePoint out) {
  require_point_size(manifold, name, array.size());
  // A sum over ranks makes them all refuse together.
  if (!std::isfinite(absolute_sum(array))) {
    require_finite(name, array);
    fail(Status::kInvalidArgument, name, " is too large, or not finite on another rank");
  }
  import_finite(manifold, name, array, out);
}

}  // namespace rmopt
