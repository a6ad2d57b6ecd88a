#pragma once

#include "manifolds/manifold.hpp"

namespace rmopt {

/// Calls visit(block) for each factor that is no product or power itself, with offsets from the whole point's start.
template <class Visit>
void for_each_factor(const Block& whole, const Visit& visit) {
  const Manifold& manifold = *whole.manifold;
  if (manifold.block(0).manifold == &manifold) return visit(whole);
  for (Index i = 0; i < manifold.block_count(); ++i) {
    const Block part = manifold.block(i);
    for_each_factor(Block{part.manifold, whole.offset + part.offset, whole.cache_offset + part.cache_offset,
                          whole.coordinate_offset + part.coordinate_offset},
                    visit);
  }
}

}  // namespace rmopt
