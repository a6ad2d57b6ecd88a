// Complete problems: see rmopt/models/. Each matrix is column-major, and its length must fit the sizes given.
#pragma once

#include <rmopt/cpp/problem.hpp>

namespace rmopt {
inline namespace v1 {

/// The kinds of a factor of a CP decomposition. A positive number r in their place is a matrix of rank r.
inline constexpr Index kFactorEuclidean = RMOPT_FACTOR_EUCLIDEAN;
inline constexpr Index kFactorStiefel = RMOPT_FACTOR_STIEFEL;
inline constexpr Index kFactorNonnegative = RMOPT_FACTOR_NONNEGATIVE;

namespace models {

inline Problem kohn_sham(Index m, Index p, double beta) {
  return detail::create<Problem>(rmopt_model_kohn_sham, m, p, beta);
}

inline Problem eigenspace(ConstSpan a, Index n, Index p) {
  return detail::create<Problem>(rmopt_model_eigenspace, detail::shaped("a", a, {n, n}), n, p);
}

inline Problem procrustes(ConstSpan a, ConstSpan b, Index m, Index n, Index p) {
  return detail::create<Problem>(rmopt_model_procrustes, detail::shaped("a", a, {m, n}), detail::shaped("b", b, {m, p}),
                                 m, n, p);
}

/// `points` holds `count` points, one after the other. With no weights, they count equally.
inline Problem frechet_mean(const Manifold& manifold, ConstSpan points, Index count, ConstSpan weights = {}) {
  const Index size = manifold.size();
  return detail::create<Problem>(rmopt_model_frechet_mean, manifold.handle(),
                                 detail::shaped("points", points, {size, count}), size, count,
                                 detail::shaped_or_empty("weights", weights, {count}));
}

inline Problem quadratic_sensing(ConstSpan vectors, Index m, Index count, ConstSpan measurements, Index r) {
  return detail::create<Problem>(rmopt_model_quadratic_sensing, detail::shaped("vectors", vectors, {m, count}), m,
                                 count, detail::shaped("measurements", measurements, {count}), r);
}

inline Problem poisson_completion(Index rows, Index cols, Index rank, IndexSpan row_indices, IndexSpan col_indices,
                                  ConstSpan counts) {
  const Index count = detail::same_size("row_indices, col_indices and counts", row_indices, col_indices, counts);
  return detail::create<Problem>(rmopt_model_poisson_completion, rows, cols, rank, row_indices, col_indices, counts,
                                 count);
}

inline Problem poisson_completion_with_prior(Index rows, Index cols, Index rank, IndexSpan row_indices,
                                             IndexSpan col_indices, ConstSpan counts, double prior_counts) {
  const Index count = detail::same_size("row_indices, col_indices and counts", row_indices, col_indices, counts);
  return detail::create<Problem>(rmopt_model_poisson_completion_with_prior, rows, cols, rank, row_indices, col_indices,
                                 counts, count, prior_counts);
}

inline Problem robust_completion(Index rows, Index cols, Index rank, IndexSpan row_indices, IndexSpan col_indices,
                                 ConstSpan values) {
  const Index count = detail::same_size("row_indices, col_indices and values", row_indices, col_indices, values);
  return detail::create<Problem>(rmopt_model_robust_completion, rows, cols, rank, row_indices, col_indices, values,
                                 count);
}

inline Problem sparse_pca(ConstSpan data, Index samples, Index n, Index p, double weight) {
  return detail::create<Problem>(rmopt_model_sparse_pca, detail::shaped("data", data, {samples, n}), samples, n, p,
                                 weight);
}

inline Problem sparse_pca_covariance(ConstSpan covariance, Index n, Index p, double weight) {
  return detail::create<Problem>(rmopt_model_sparse_pca_covariance, detail::shaped("covariance", covariance, {n, n}), n,
                                 p, weight);
}

inline Problem gaussian_inference(Index n, const Objective& potential) {
  const detail::Closure closure(detail::objective_body(potential, n, n));
  return detail::create_with<Problem>(closure, rmopt_model_gaussian_inference, n, closure.function(potential));
}

inline Problem gaussian_inference_with_nodes(Index n, Index node_count, const Objective& potential) {
  const detail::Closure closure(detail::objective_body(potential, n, n));
  return detail::create_with<Problem>(closure, rmopt_model_gaussian_inference_with_nodes, n, node_count,
                                      closure.function(potential));
}

/// `times` may be {}, for equal steps from 0 to 1.
inline Problem subspace_tracking(ConstSpan data, Index rows, Index cols, Index count, ConstSpan times, Index rank) {
  return detail::create<Problem>(rmopt_model_subspace_tracking, detail::shaped("data", data, {rows, cols, count}), rows,
                                 cols, count, detail::shaped_or_empty("times", times, {count}), rank);
}

inline Problem optimistic_likelihood(ConstSpan samples, Index n, Index count, ConstSpan mean, ConstSpan covariance,
                                     double mean_radius, double covariance_radius) {
  return detail::create<Problem>(rmopt_model_optimistic_likelihood, detail::shaped("samples", samples, {n, count}), n,
                                 count, detail::shaped("mean", mean, {n}),
                                 detail::shaped("covariance", covariance, {n, n}), mean_radius, covariance_radius);
}

/// With no kinds of `factors`, all are Euclidean.
inline Problem cp_decomposition(ConstSpan tensor, IndexSpan sizes, Index rank, IndexSpan factors = {}) {
  return detail::create<Problem>(rmopt_model_cp_decomposition, detail::shaped("tensor", tensor, sizes), sizes,
                                 sizes.size(), rank, detail::shaped_or_empty("factors", factors, {sizes.size()}));
}

/// `mask` is 0 where an entry of the tensor is missing.
inline Problem cp_decomposition_with_mask(ConstSpan tensor, ConstSpan mask, IndexSpan sizes, Index rank,
                                          IndexSpan factors = {}) {
  return detail::create<Problem>(rmopt_model_cp_decomposition_with_mask, detail::shaped("tensor", tensor, sizes),
                                 detail::shaped("mask", mask, sizes), sizes, sizes.size(), rank,
                                 detail::shaped_or_empty("factors", factors, {sizes.size()}));
}

inline Problem robust_pca(ConstSpan data, Index rows, Index cols, Index rank, double threshold = 0) {
  return detail::create<Problem>(rmopt_model_robust_pca, detail::shaped("data", data, {rows, cols}), rows, cols, rank,
                                 threshold);
}

}  // namespace models

}  // namespace v1
}  // namespace rmopt
