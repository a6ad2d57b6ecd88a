// Manifolds whose rows are shared out between processes: see rmopt/manifolds/distributed.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/manifold.hpp>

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
