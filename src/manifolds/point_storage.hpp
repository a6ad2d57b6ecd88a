#pragma once

#include "linalg/runtime/buffer.hpp"
#include "manifolds/manifold.hpp"

namespace rmopt {

/// Owns the array and the cache of one point.
class PointBuffer {
 public:
  PointBuffer() = default;
  explicit PointBuffer(const Manifold& manifold)
      : values_(Buffer::uninitialised(manifold.size())), cache_(Buffer::uninitialised(manifold.cache_size())) {}

  Span values() { return values_; }
  ConstSpan values() const { return values_; }
  operator Point() const { return {values_, cache_}; }
  MutablePoint writable() { return {values_, cache_}; }

 private:
  Buffer values_;
  Buffer cache_;
};

/// A temporary point.
inline MutablePoint scratch_point(Scratch& scratch, const Manifold& manifold) {
  return {scratch.vector(manifold.size()), scratch.vector(manifold.cache_size())};
}

void copy(Point from, MutablePoint to);

/// Takes in a point that a user calls `name`. It is kept bit for bit if it is on the manifold to rounding, projected
/// if it is near, and otherwise refused with kNotOnManifold.
void import_point(const Manifold& manifold, std::string_view name, ConstSpan array, MutablePoint out);

/// Throws kNotOnManifold for a matrix that should be nonsingular, and is so only by the luck of its rounding, or not at
/// all. `import_point` lets the lucky ones pass, since a solver's own answer can lie that near the edge.
void require_full_rank(const Manifold& manifold, std::string_view name, ConstSpan array);

/// Throws kInvalidArgument unless `size` is that of a point.
void require_point_size(const Manifold& manifold, std::string_view name, Index size);

}  // namespace rmopt
