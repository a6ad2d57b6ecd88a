// The built-in manifolds, under the C headers that describe them.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/manifold.hpp>

#include <vector>

namespace rmopt {
inline namespace v1 {

/// Replaces the values by their sums over all ranks.
using Allreduce = Callback<Reply(Span values)>;

namespace detail {

template <class Function, class... Sizes>
Manifold distributed(Function function, const Allreduce& allreduce, Sizes... sizes) {
  const Closure closure([allreduce](double* values, Index count) { return allreduce({values, count}); });
  return create_with<Manifold>(closure, function, sizes..., closure.function(allreduce));
}

}  // namespace detail

namespace manifolds {

// rmopt/manifold.h

inline Manifold euclidean(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_euclidean, rows, cols);
}
inline Manifold sphere(Index n) { return detail::create<Manifold>(rmopt_manifold_sphere, n); }
inline Manifold stiefel(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_stiefel, n, p); }
inline Manifold grassmann(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_grassmann, n, p); }

// rmopt/manifolds/orthogonal.h

inline Manifold oblique(Index n, Index p) { return detail::create<Manifold>(rmopt_manifold_oblique, n, p); }
inline Manifold rotations(Index n) { return detail::create<Manifold>(rmopt_manifold_rotations, n); }
inline Manifold rigid_motions(Index n) { return detail::create<Manifold>(rmopt_manifold_rigid_motions, n); }
inline Manifold generalised_stiefel(ConstSpan b, Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_generalised_stiefel, detail::shaped("b", b, {n, n}), n, p);
}

// rmopt/manifolds/complex.h

inline Manifold complex_euclidean(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_complex_euclidean, rows, cols);
}
inline Manifold complex_sphere(Index n) { return detail::create<Manifold>(rmopt_manifold_complex_sphere, n); }
inline Manifold complex_stiefel(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_complex_stiefel, n, p);
}
inline Manifold complex_grassmann(Index n, Index p) {
  return detail::create<Manifold>(rmopt_manifold_complex_grassmann, n, p);
}
inline Manifold unit_phases(Index n) { return detail::create<Manifold>(rmopt_manifold_unit_phases, n); }

// rmopt/manifolds/low_rank.h

inline Manifold fixed_rank_dense(Index rows, Index cols, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_fixed_rank_dense, rows, cols, rank);
}
inline Manifold fixed_rank_factored(Index rows, Index cols, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_fixed_rank_factored, rows, cols, rank);
}
inline Manifold psd_fixed_rank(Index n, Index rank) {
  return detail::create<Manifold>(rmopt_manifold_psd_fixed_rank, n, rank);
}
inline Manifold full_rank(Index rows, Index cols) {
  return detail::create<Manifold>(rmopt_manifold_full_rank, rows, cols);
}

// rmopt/manifolds/positive.h

inline Manifold spd(Index n) { return detail::create<Manifold>(rmopt_manifold_spd, n); }
inline Manifold spd_bures_wasserstein(Index n) {
  return detail::create<Manifold>(rmopt_manifold_spd_bures_wasserstein, n);
}
inline Manifold symmetric(Index n) { return detail::create<Manifold>(rmopt_manifold_symmetric, n); }
inline Manifold positive_orthant(Index rows, Index cols = 1) {
  return detail::create<Manifold>(rmopt_manifold_positive_orthant, rows, cols);
}
inline Manifold simplex(Index n) { return detail::create<Manifold>(rmopt_manifold_simplex, n); }
inline Manifold hyperbolic(Index n) { return detail::create<Manifold>(rmopt_manifold_hyperbolic, n); }

// rmopt/manifolds/composite.h

inline Manifold product(const std::vector<Manifold>& factors) {
  std::vector<rmopt_manifold*> handles;
  handles.reserve(factors.size());
  for (const Manifold& factor : factors) handles.push_back(factor.handle());
  return detail::create<Manifold>(rmopt_manifold_product, handles.data(), static_cast<Index>(handles.size()));
}

inline Manifold power(const Manifold& base, Index count) {
  return detail::create<Manifold>(rmopt_manifold_power, base.handle(), count);
}

// rmopt/manifolds/distributed.h

inline Manifold distributed_euclidean(Index rows, Index cols, Index first_row, Index local_rows,
                                      const Allreduce& allreduce) {
  return detail::distributed(rmopt_manifold_distributed_euclidean, allreduce, rows, cols, first_row, local_rows);
}

inline Manifold distributed_sphere(Index n, Index first_row, Index local_rows, const Allreduce& allreduce) {
  return detail::distributed(rmopt_manifold_distributed_sphere, allreduce, n, first_row, local_rows);
}

inline Manifold distributed_stiefel(Index n, Index p, Index first_row, Index local_rows, const Allreduce& allreduce) {
  return detail::distributed(rmopt_manifold_distributed_stiefel, allreduce, n, p, first_row, local_rows);
}

inline Manifold distributed_grassmann(Index n, Index p, Index first_row, Index local_rows, const Allreduce& allreduce) {
  return detail::distributed(rmopt_manifold_distributed_grassmann, allreduce, n, p, first_row, local_rows);
}

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt
