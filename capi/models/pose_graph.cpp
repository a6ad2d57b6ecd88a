#include "models/graphs/pose_graph.hpp"

#include <rmopt/models/pose_graph.h>

#include "capi/handles.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_model_pose_graph(const int64_t* from_indices, const int64_t* to_indices, const double* measurements,
                                    int64_t count, int64_t d, const double* rotation_weights,
                                    const double* translation_weights, const char* loss, double scale,
                                    rmopt_problem** out) {
  return create(out, [&] {
    require(d == 2 || d == 3, "d is ", d, "; it must be 2 or 3");
    const ConstSpan motions = matrix_argument(measurements, d * (d + 1), positive_size("count", count), "measurements");
    const auto optional = [&](const double* weights) { return ConstSpan(weights, weights != nullptr ? count : 0); };
    PoseGraph graph(d, array_argument(from_indices, count, "from_indices"),
                    array_argument(to_indices, count, "to_indices"), motions, optional(rotation_weights),
                    optional(translation_weights));
    return pose_graph_problem(std::move(graph), string_argument(loss, "loss"), scale);
  });
}
