#include "solvers/methods/mirror/mirror_map.hpp"

#include <rmopt/mirror_map.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"

using namespace rmopt;
using namespace rmopt::capi;

struct rmopt_mirror_map : Shared<MirrorMap> {
  using Shared::Shared;
};

rmopt_status rmopt_mirror_map_potential(const rmopt_reference* reference, rmopt_mirror_map** out) {
  return create(out, [&] { return potential_map(unwrap(reference)); });
}

rmopt_status rmopt_mirror_map_logarithm(rmopt_mirror_map** out) { return create(out, logarithm_map); }

rmopt_status rmopt_mirror_map_cayley(rmopt_mirror_map** out) { return create(out, cayley_map); }

rmopt_status rmopt_mirror_map_retraction(rmopt_mirror_map** out) { return create(out, retraction_map); }

rmopt_status rmopt_mirror_map_custom(rmopt_to_dual_fn to_dual, rmopt_to_primal_fn to_primal, int64_t size,
                                     int64_t dual_size, void* user, rmopt_mirror_map** out) {
  return create(out, [&] {
    const auto forward = required_callback("to_dual", to_dual, user);
    const auto back = required_callback("to_primal", to_primal, user);
    CustomMirrorFunctions functions;
    functions.to_dual = [forward](ConstSpan x, ConstSpan tangent, Span dual_point, Span dual_tangent) {
      forward.call(x.data(), tangent.data(), zeroed(dual_point), zeroed(dual_tangent));
    };
    functions.to_primal = [back](ConstSpan x, ConstSpan dual_point, ConstSpan dual_step, Span y) {
      return back(x.data(), dual_point.data(), dual_step.data(), zeroed(y));
    };
    return custom_map(std::move(functions), size, dual_size);
  });
}

void rmopt_mirror_map_destroy(rmopt_mirror_map* map) { delete map; }

rmopt_status rmopt_mirror_map_keep_alive(const rmopt_mirror_map* map, void* user, rmopt_release_fn release) {
  return keep_alive(map, user, release);
}

rmopt_status rmopt_problem_set_mirror_map(rmopt_problem* problem, const rmopt_mirror_map* map) {
  return guard([&] { set_mirror_map(unwrap(problem), map != nullptr ? map->object : nullptr); });
}
