// The pose graph model: see rmopt/models/pose_graph.h.
#pragma once

#include <rmopt/cpp/problem.hpp>

#include <string_view>

namespace rmopt {
inline namespace v1 {

namespace models {

/// Weights that are left out are 1.
inline Problem pose_graph(IndexSpan from_indices, IndexSpan to_indices, ConstSpan measurements, Index d,
                          ConstSpan rotation_weights = {}, ConstSpan translation_weights = {},
                          std::string_view loss = "squared", double scale = 1) {
  const Index count = detail::same_size("from_indices and to_indices", from_indices, to_indices);
  return detail::create<Problem>(
      rmopt_model_pose_graph, from_indices, to_indices, detail::shaped("measurements", measurements, {d, d + 1, count}),
      count, d, detail::shaped_or_empty("rotation_weights", rotation_weights, {count}),
      detail::shaped_or_empty("translation_weights", translation_weights, {count}), loss, scale);
}

}  // namespace models

}  // namespace v1
}  // namespace rmopt
