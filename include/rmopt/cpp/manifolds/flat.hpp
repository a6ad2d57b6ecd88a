// Linear and affine spaces: see rmopt/manifolds/flat.h.
#pragma once

#include <rmopt/cpp/manifold.hpp>

namespace rmopt {
inline namespace v1 {

namespace manifolds {

inline Manifold euclidean(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_euclidean, rows, cols);
}
inline Manifold complex_euclidean(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_complex_euclidean, rows, cols);
}
inline Manifold symmetric(Index n) { return detail::create<Manifold>(rmopt_manifold_symmetric, n); }
inline Manifold skew_symmetric(Index n) { return detail::create<Manifold>(rmopt_manifold_skew_symmetric, n); }

/// `a` has a row for each entry of `b`, and `cols` columns.
inline Manifold affine_subspace(ConstSpan a, ConstSpan b, Index cols) {
  return detail::create<Manifold>(rmopt_manifold_affine_subspace, detail::shaped("a", a, {b.size(), cols}), b, b.size(),
                                  cols);
}

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt
