// Distances as terms, and the models that are made of them: see rmopt/distances.h. With no weights, all are 1.
#pragma once

#include <rmopt/cpp/problem.hpp>

#include <vector>

namespace rmopt {
inline namespace v1 {

namespace terms {

/// `points` holds `count` points, one after the other.
inline Term distance(const Manifold& manifold, ConstSpan points, Index count = 1, ConstSpan weights = {},
                     Index power = 1) {
  const Index size = manifold.size();
  return detail::create<Term>(rmopt_term_distance, manifold.handle(), detail::shaped("points", points, {size, count}),
                              size, count, detail::shaped_or_empty("weights", weights, {count}), power);
}

inline Term factor_distance(const Manifold& manifold, ConstSpan point, ConstSpan weights = {}, Index power = 1) {
  const Index count = manifold.block_count();
  return detail::create<Term>(rmopt_term_factor_distance, manifold.handle(), point, point.size(), count,
                              detail::shaped_or_empty("weights", weights, {count}), power);
}

inline Term pair_distance(const Manifold& manifold, IndexSpan first, IndexSpan second, ConstSpan weights = {},
                          Index power = 1) {
  const Index count = detail::same_size("first and second", first, second);
  return detail::create<Term>(rmopt_term_pair_distance, manifold.handle(), first, second, count,
                              detail::shaped_or_empty("weights", weights, {count}), power);
}

}  // namespace terms

namespace models {

inline Problem geodesic_median(const Manifold& manifold, ConstSpan points, Index count, ConstSpan weights = {}) {
  const Index size = manifold.size();
  return detail::create<Problem>(rmopt_model_geodesic_median, manifold.handle(),
                                 detail::shaped("points", points, {size, count}), size, count,
                                 detail::shaped_or_empty("weights", weights, {count}));
}

/// `data` holds a point for each entry of a grid of `sizes`, whose first axis runs fastest.
inline Problem total_variation(const Manifold& manifold, ConstSpan data, IndexSpan sizes, double variation_weight,
                               ConstSpan weights = {}, Index power = 2) {
  std::vector<Index> shape{manifold.size()};
  shape.insert(shape.end(), sizes.begin(), sizes.end());
  return detail::create<Problem>(rmopt_model_total_variation, manifold.handle(), detail::shaped("data", data, shape),
                                 manifold.size(), sizes, sizes.size(),
                                 detail::shaped_or_empty("weights", weights, sizes), variation_weight, power);
}

}  // namespace models

}  // namespace v1
}  // namespace rmopt
