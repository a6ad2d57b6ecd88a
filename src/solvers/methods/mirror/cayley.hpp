#pragma once

#include <cstdint>

#include "solvers/methods/mirror/mirror_map.hpp"

namespace rmopt {

/// Whether any unitary matrix near I, applied from the left, takes a point to a point.
inline bool has_cayley_curves(const Manifold& manifold) {
  return manifold.has(kOrthonormalColumns) || manifold.has(kOrthonormalBasis);
}

/// "needs a manifold with …" unless it has such curves; otherwise empty.
std::string objection_to_cayley(const Problem& problem);

/// Equation (3) of Jiang, Shi and Tan.
std::unique_ptr<MirrorCurve> cayley_curve(const Manifold& manifold);

/// How Algorithm 2 divides the rows.
struct RowBlocks {
  /// From 1 to half the rows.
  Index count = 1;
  /// Whether the blocks of W are scaled so that their mean is W.
  bool is_unbiased = true;
  std::uint64_t seed = 0;
};

/// Equation (3) on each of several blocks of rows, which are drawn anew at every iteration.
std::unique_ptr<MirrorCurve> block_cayley_curve(const Manifold& manifold, const RowBlocks& blocks);

/// Finishes a point whose array a Cayley transform wrote: restores its orthonormality once rounding has added up, and
/// fills its cache. False if the step was too long for the transform to be accurate.
[[nodiscard]] bool repair_drift(const Manifold& manifold, MutablePoint y);

}  // namespace rmopt
