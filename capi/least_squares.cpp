#include <rmopt/least_squares.h>

#include "capi/geometry_call.hpp"
#include "capi/map_handle.hpp"
#include "linalg/vector.hpp"
#include "parts/operators/standard_operators.hpp"
#include "problem/sum_of_losses.hpp"
#include "solvers/methods/least_squares/covariance.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_problem_add_residuals(rmopt_problem* problem, int64_t block, const rmopt_map* map, const char* loss,
                                         double scale, int64_t group_size) {
  return guard([&] {
    Problem& changed = unwrap(problem);
    if (changed.is_model && SumOfLosses::of(changed) == nullptr) {
      fail(Status::kInvalidState, "this model is no sum of squares, and takes no residuals; create a problem instead");
    }
    add_residuals(changed, block, unwrap(map), Loss(string_argument(loss, "loss"), scale, group_size));
  });
}

rmopt_status rmopt_problem_covariance(const rmopt_problem* problem, const double* x, int64_t size,
                                      const int64_t* indices, int64_t count, int32_t estimate_variance,
                                      double* covariance) {
  return guard([&] {
    const Problem snapshot = unwrap(problem);
    GeometryCall call(*snapshot.manifold, size);
    const Point estimate = call.point(x, "x");
    const Span out = array_argument(covariance, checked_product("covariance", count, count), "covariance");
    const Indices listed = array_argument(indices, count, "indices");
    require_indices("indices", listed, size);
    require(estimate_variance == 0 || estimate_variance == 1, "estimate_variance is ", estimate_variance,
            "; it must be 0 or 1");
    require_memory("the covariance", static_cast<double>(out.size()));
    Buffer result(out.size());
    write_covariance(snapshot, estimate, listed, estimate_variance == 1, as_matrix(result, count, count));
    copy(result, out);
  });
}
