// Mirror maps: see rmopt/mirror_map.h.
#pragma once

#include <rmopt/cpp/reference.hpp>

namespace rmopt {
inline namespace v1 {

using ToDual = Callback<Reply(ConstSpan x, ConstSpan tangent, Span dual_point, Span dual_tangent)>;
using ToPrimal = Callback<Reply(ConstSpan x, ConstSpan dual_point, ConstSpan dual_step, Span y)>;

/// Made by the functions in rmopt::mirror_maps.
class MirrorMap : public detail::Immutable<rmopt_mirror_map, rmopt_mirror_map_destroy, rmopt_mirror_map_keep_alive> {
 public:
  using Immutable::Immutable;
};

namespace mirror_maps {

inline MirrorMap potential(const Reference& reference) {
  return detail::create<MirrorMap>(rmopt_mirror_map_potential, reference.handle());
}
inline MirrorMap logarithm() { return detail::create<MirrorMap>(rmopt_mirror_map_logarithm); }
inline MirrorMap cayley() { return detail::create<MirrorMap>(rmopt_mirror_map_cayley); }
inline MirrorMap retraction() { return detail::create<MirrorMap>(rmopt_mirror_map_retraction); }

inline MirrorMap custom(const ToDual& to_dual, const ToPrimal& to_primal, Index size, Index dual_size) {
  const detail::Closure closure(
      [to_dual, size, dual_size](const double* x, const double* tangent, double* dual_point, double* dual_tangent) {
        return to_dual({x, size}, {tangent, size}, {dual_point, dual_size}, {dual_tangent, dual_size});
      },
      [to_primal, size, dual_size](const double* x, const double* dual_point, const double* dual_step, double* y) {
        return to_primal({x, size}, {dual_point, dual_size}, {dual_step, dual_size}, {y, size});
      });
  return detail::create_with<MirrorMap>(closure, rmopt_mirror_map_custom, closure.function<0>(to_dual),
                                        closure.function<1>(to_primal), size, dual_size);
}

}  // namespace mirror_maps

}  // namespace v1
}  // namespace rmopt
