// Matrices and tensors of a given rank: see rmopt/manifolds/low_rank.h.
#pragma once

#include <rmopt/cpp/manifold.hpp>

namespace rmopt {
inline namespace v1 {

namespace manifolds {

inline Manifold fixed_rank_dense(Index rows, Index cols, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_fixed_rank_dense, rows, cols, rank);
}
inline Manifold fixed_rank_factored(Index rows, Index cols, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_fixed_rank_factored, rows, cols, rank);
}
inline Manifold psd_fixed_rank(Index n, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_psd_fixed_rank, n, rank);
}
inline Manifold complex_psd_fixed_rank(Index n, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_complex_psd_fixed_rank, n, rank);
}
inline Manifold full_rank(Index rows, Index cols) {
  return detail::create<Manifold>(rmopt_manifold_full_rank, rows, cols);
}

inline Manifold tucker(IndexSpan sizes, IndexSpan ranks) {
  return detail::create<Manifold>(rmopt_manifold_tucker, sizes, ranks,
                                  detail::same_size("sizes and ranks", sizes, ranks));
}
/// There is one rank more than there are sizes, and the first and the last are 1.
inline Manifold tensor_train(IndexSpan sizes, IndexSpan ranks) {
  return detail::create<Manifold>(rmopt_manifold_tensor_train, sizes,
                                  detail::shaped("ranks", ranks, {sizes.size() + 1}), sizes.size());
}

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt
