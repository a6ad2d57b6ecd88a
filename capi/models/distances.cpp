#include <rmopt/distances.h>

#include "capi/handles.hpp"
#include "manifolds/point_storage.hpp"
#include "models/general/distance_models.hpp"
#include "parts/terms/distance_sum.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

ConstSpan listed_points(const rmopt_manifold* manifold, const double* points, Index size, Index count,
                        std::string_view name) {
  require_point_size(*unwrap(manifold), "each point", size);
  return matrix_argument(points, size, positive_size("count", count), name);
}

ConstSpan weights_or_none(const double* weights, Index count) { return {weights, weights != nullptr ? count : 0}; }

}  // namespace

rmopt_status rmopt_term_distance(const rmopt_manifold* manifold, const double* points, int64_t size, int64_t count,
                                 const double* weights, int64_t power, rmopt_term** out) {
  return create(out, [&] {
    const ConstSpan all = listed_points(manifold, points, size, count, "points");
    return distances_to_points(unwrap(manifold), all, weights_or_none(weights, count), power);
  });
}

rmopt_status rmopt_term_factor_distance(const rmopt_manifold* manifold, const double* point, int64_t size,
                                        int64_t count, const double* weights, int64_t power, rmopt_term** out) {
  return create(out, [&] {
    const ConstSpan given = listed_points(manifold, point, size, 1, "point");
    const Index factors = unwrap(manifold)->block_count();
    require(count == factors, "count is ", count, "; it must be ", factors, ", the number of factors");
    return distances_of_factors(unwrap(manifold), given, weights_or_none(weights, count), power);
  });
}

rmopt_status rmopt_term_pair_distance(const rmopt_manifold* manifold, const int64_t* first, const int64_t* second,
                                      int64_t count, const double* weights, int64_t power, rmopt_term** out) {
  return create(out, [&] {
    const auto firsts = array_argument(first, positive_size("count", count), "first");
    const auto seconds = array_argument(second, count, "second");
    return distances_in_pairs(unwrap(manifold), firsts, seconds, weights_or_none(weights, count), power);
  });
}

rmopt_status rmopt_model_geodesic_median(const rmopt_manifold* manifold, const double* points, int64_t size,
                                         int64_t count, const double* weights, rmopt_problem** out) {
  return create(out, [&] {
    const ConstSpan all = listed_points(manifold, points, size, count, "points");
    return geodesic_median(unwrap(manifold), all, weights_or_none(weights, count));
  });
}

rmopt_status rmopt_model_total_variation(const rmopt_manifold* manifold, const double* data, int64_t size,
                                         const int64_t* sizes, int64_t order, const double* weights,
                                         double variation_weight, int64_t power, rmopt_problem** out) {
  return create(out, [&] {
    const auto grid = array_argument(sizes, positive_size("order", order), "sizes");
    Index count = 1;
    for (Index axis = 0; axis < order; ++axis) {
      count = checked_product("the grid of sizes", count, positive_size(text("sizes[", axis, "]"), grid[axis]));
    }
    const ConstSpan all = listed_points(manifold, data, size, count, "data");
    return total_variation(unwrap(manifold), all, grid, weights_or_none(weights, count), variation_weight, power);
  });
}
