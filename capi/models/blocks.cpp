#include "models/block_mm/blocks.hpp"

#include <rmopt/models/blocks.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

static_assert(RMOPT_FACTOR_EUCLIDEAN == kEuclideanFactor && RMOPT_FACTOR_STIEFEL == kStiefelFactor &&
              RMOPT_FACTOR_NONNEGATIVE == kNonnegativeFactor);

rmopt_status rmopt_model_gaussian_inference(int64_t n, rmopt_objective_fn potential, void* user, rmopt_problem** out) {
  return rmopt_model_gaussian_inference_with_nodes(n, 0, potential, user, out);
}

rmopt_status rmopt_model_gaussian_inference_with_nodes(int64_t n, int64_t node_count, rmopt_objective_fn potential,
                                                       void* user, rmopt_problem** out) {
  return create(out, [&] {
    const auto callback = required_callback("potential", potential, user);
    return gaussian_inference(n, node_count, [callback](ConstSpan point, double& value, Span gradient) {
      value = kNaN;
      return callback(point.data(), &value, zeroed(gradient));
    });
  });
}

rmopt_status rmopt_model_subspace_tracking(const double* data, int64_t rows, int64_t cols, int64_t count,
                                           const double* times, int64_t rank, rmopt_problem** out) {
  return create(out, [&] {
    const Index each = checked_product("each matrix of data", rows, cols);
    const ConstSpan matrices = matrix_argument(data, each, positive_size("count", count), "data");
    return subspace_tracking(matrices, rows, cols, count, ConstSpan(times, times != nullptr ? count : 0), rank);
  });
}

rmopt_status rmopt_model_optimistic_likelihood(const double* samples, int64_t n, int64_t count, const double* mean,
                                               const double* covariance, double mean_radius, double covariance_radius,
                                               rmopt_problem** out) {
  return create(out, [&] {
    const auto columns = as_const_matrix(matrix_argument(samples, n, count, "samples"), n, count);
    return optimistic_likelihood(columns, array_argument(mean, n, "mean"),
                                 matrix_argument(covariance, n, n, "covariance"), mean_radius, covariance_radius);
  });
}

rmopt_status rmopt_model_cp_decomposition(const double* tensor, const int64_t* sizes, int64_t order, int64_t rank,
                                          const int64_t* factors, rmopt_problem** out) {
  return create(out, [&] {
    const auto modes = array_argument(sizes, positive_size("order", order), "sizes");
    return cp_decomposition(array_argument(tensor, tensor_size(modes), "tensor"), {}, modes, rank,
                            {factors, factors != nullptr ? order : 0});
  });
}

rmopt_status rmopt_model_cp_decomposition_with_mask(const double* tensor, const double* mask, const int64_t* sizes,
                                                    int64_t order, int64_t rank, const int64_t* factors,
                                                    rmopt_problem** out) {
  return create(out, [&] {
    const auto modes = array_argument(sizes, positive_size("order", order), "sizes");
    const Index size = tensor_size(modes);
    return cp_decomposition(array_argument(tensor, size, "tensor"), array_argument(mask, size, "mask"), modes, rank,
                            {factors, factors != nullptr ? order : 0});
  });
}

rmopt_status rmopt_model_robust_pca(const double* data, int64_t rows, int64_t cols, int64_t rank, double threshold,
                                    rmopt_problem** out) {
  return create(out, [&] {
    return robust_pca(as_const_matrix(matrix_argument(data, rows, cols, "data"), rows, cols), rank, threshold);
  });
}
