#include "models/general/frechet_mean.hpp"

#include <rmopt/models/frechet_mean.h>

#include "capi/handles.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_frechet_mean(const rmopt_manifold* manifold, const double* points, int64_t size, int64_t count,
                                      const double* weights, rmopt_problem** out) {
  return create(out, [&] {
    require_point_size(*unwrap(manifold), "each point", size);
    const ConstSpan all = matrix_argument(points, size, positive_size("count", count), "points");
    return frechet_mean(unwrap(manifold), all, {weights, weights != nullptr ? count : 0});
  });
}
