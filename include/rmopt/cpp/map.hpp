// Smooth maps: see rmopt/map.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/handle.hpp>
#include <rmopt/cpp/lengths.hpp>
#include <rmopt/cpp/manifold.hpp>

#include <cstdint>
#include <string>

namespace rmopt {
inline namespace v1 {

using MapFunction = Callback<Reply(ConstSpan x, Span values)>;
using Jacobian = Callback<Reply(ConstSpan x, Span entries)>;
using JacobianProduct = Callback<Reply(ConstSpan x, ConstSpan input, Span output)>;

struct [[nodiscard]] DerivativeCheck {
  bool passed;
  double slope;
  std::string verdict;
};

/// Made by the functions in rmopt::maps.
class SmoothMap : public detail::Immutable<rmopt_map, rmopt_map_destroy, rmopt_map_keep_alive> {
 public:
  using Immutable::Immutable;

  /// Compares the Jacobian with the values, at a random point of the manifold or at x.
  DerivativeCheck check_jacobian(const Manifold& manifold, Index seed = 0) const {
    return check(manifold, nullptr, 0, seed);
  }
  DerivativeCheck check_jacobian(const Manifold& manifold, ConstSpan x, Index seed = 0) const {
    return check(manifold, detail::never_null(x), x.size(), seed);
  }

 private:
  DerivativeCheck check(const Manifold& manifold, const double* x, Index size, Index seed) const {
    std::int32_t passed = 0;
    double slope = 0;
    const char* verdict = detail::query<const char*>(rmopt_map_check_jacobian, handle(), manifold.handle(), x, size,
                                                     seed, &passed, &slope);
    return {passed != 0, slope, verdict};
  }
};

namespace detail {

inline auto map_body(const MapFunction& function, Index cols, Index output_size) {
  return [function, cols, output_size](const double* x, double* out) {
    return function({x, cols}, {out, output_size});
  };
}

inline auto product_body(const JacobianProduct& product, Index cols, Index input_size, Index output_size) {
  return [product, cols, input_size, output_size](const double* x, const double* input, double* out) {
    return product({x, cols}, {input, input_size}, {out, output_size});
  };
}

}  // namespace detail

namespace maps {

/// With nullptr for the Jacobian, the library takes differences.
inline SmoothMap dense(const MapFunction& map, const Jacobian& jacobian, Index rows, Index cols) {
  // Sizes whose product would overflow are refused before any call.
  const auto entries = static_cast<Index>(static_cast<std::uint64_t>(rows) * static_cast<std::uint64_t>(cols));
  const detail::Closure closure(detail::map_body(map, cols, rows), detail::map_body(jacobian, cols, entries));
  return detail::create_with<SmoothMap>(closure, rmopt_map_dense, closure.function<0>(map),
                                        closure.function<1>(jacobian), rows, cols);
}

inline SmoothMap sparse(const MapFunction& map, const Jacobian& jacobian, IndexSpan row_indices, IndexSpan col_indices,
                        Index rows, Index cols) {
  const Index count = detail::same_size("row_indices and col_indices", row_indices, col_indices);
  const detail::Closure closure(detail::map_body(map, cols, rows), detail::map_body(jacobian, cols, count));
  return detail::create_with<SmoothMap>(closure, rmopt_map_sparse, closure.function<0>(map),
                                        closure.function<1>(jacobian), row_indices, col_indices, count, rows, cols);
}

inline SmoothMap matrix_free(const MapFunction& map, const JacobianProduct& product,
                             const JacobianProduct& adjoint_product, Index rows, Index cols) {
  const detail::Closure closure(detail::map_body(map, cols, rows), detail::product_body(product, cols, cols, rows),
                                detail::product_body(adjoint_product, cols, rows, cols));
  return detail::create_with<SmoothMap>(closure, rmopt_map_matrix_free, closure.function<0>(map),
                                        closure.function<1>(product), closure.function<2>(adjoint_product), rows, cols);
}

}  // namespace maps

/// The cost of residuals: see rmopt/least_squares.h. By default half the sum of their squares.
struct Loss {
  std::string name = "squared";
  double scale = 1;
  Index group_size = 1;
};

}  // namespace v1
}  // namespace rmopt
