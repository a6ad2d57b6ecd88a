// Positive numbers, positive definite matrices and their kin: see rmopt/manifolds/positive.h.
#pragma once

#include <rmopt/cpp/manifold.hpp>

namespace rmopt {
inline namespace v1 {

namespace manifolds {

inline Manifold spd(Index n) { return detail::create<Manifold>(rmopt_manifold_spd, n); }
inline Manifold hpd(Index n) { return detail::create<Manifold>(rmopt_manifold_hpd, n); }
inline Manifold spd_bures_wasserstein(Index n) {
  return detail::create<Manifold>(rmopt_manifold_spd_bures_wasserstein, n);
}
inline Manifold positive_orthant(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_positive_orthant, rows, cols);
}
inline Manifold simplex(Index n) { return detail::create<Manifold>(rmopt_manifold_simplex, n); }
inline Manifold doubly_stochastic(Index n) { return detail::create<Manifold>(rmopt_manifold_doubly_stochastic, n); }
inline Manifold couplings(ConstSpan row_sums, ConstSpan col_sums) {
  return detail::create<Manifold>(rmopt_manifold_couplings, row_sums, col_sums, row_sums.size(), col_sums.size());
}
inline Manifold hyperbolic(Index n) { return detail::create<Manifold>(rmopt_manifold_hyperbolic, n); }
inline Manifold poincare_ball(Index n) { return detail::create<Manifold>(rmopt_manifold_poincare_ball, n); }

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt
