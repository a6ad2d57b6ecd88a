#include <rmopt/least_squares.h>

#include "capi/map_handle.hpp"
#include "problem/sum_of_losses.hpp"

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
