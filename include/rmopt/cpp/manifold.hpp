// The geometry of any manifold: see rmopt/manifold.h.
#pragma once

#include <rmopt/cpp/handle.hpp>
#include <rmopt/cpp/lengths.hpp>

#include <cstdint>
#include <string>
#include <string_view>

namespace rmopt {
inline namespace v1 {

/// In place of the index of a factor of a product.
inline constexpr Index kWholePoint = RMOPT_WHOLE_POINT;

struct Shape {
  Index rows, cols;
  bool is_complex;
};

struct BlockRange {
  Index offset, size;
};

struct [[nodiscard]] ManifoldCheck {
  bool passed;
  std::string verdict;
};

/// Made by the functions in rmopt::manifolds. An operation that gives an array either returns it, or writes it to a
/// last argument, which may overlap the others.
class Manifold : public detail::Immutable<rmopt_manifold, rmopt_manifold_destroy, rmopt_manifold_keep_alive> {
 public:
  using Immutable::Immutable;

  [[nodiscard]] Manifold with_retraction(std::string_view retraction) const {
    return detail::create<Manifold>(rmopt_manifold_with_retraction, handle(), retraction);
  }

  std::string name() const { return detail::query<const char*>(rmopt_manifold_name, handle()); }
  /// The doubles in a point.
  Index size() const { return detail::query<Index>(rmopt_manifold_size, handle()); }
  Index dimension() const { return detail::query<Index>(rmopt_manifold_dimension, handle()); }

  Shape shape() const {
    Shape result{};
    result.is_complex = detail::query<std::int32_t>(rmopt_manifold_shape, handle(), &result.rows, &result.cols) != 0;
    return result;
  }

  Index block_count() const { return detail::query<Index>(rmopt_manifold_block_count, handle()); }
  Manifold block(Index index) const { return detail::create<Manifold>(rmopt_manifold_block, handle(), index); }

  BlockRange block_range(Index index) const {
    BlockRange range{};
    detail::call(rmopt_manifold_block_range, handle(), index, &range.offset, &range.size);
    return range;
  }

  bool supports(std::string_view operation) const {
    return detail::query<std::int32_t>(rmopt_manifold_supports, handle(), operation) != 0;
  }

  double inner(ConstSpan x, ConstSpan u, ConstSpan v) const {
    return detail::query<double>(rmopt_manifold_inner, handle(), x, u, v, detail::same_size("x, u and v", x, u, v));
  }

  double norm(ConstSpan x, ConstSpan v) const {
    return detail::query<double>(rmopt_manifold_norm, handle(), x, v, detail::same_size("x and v", x, v));
  }

  double distance(ConstSpan x, ConstSpan y) const {
    return detail::query<double>(rmopt_manifold_distance, handle(), x, y, detail::same_size("x and y", x, y));
  }

  double infeasibility(ConstSpan array) const {
    return detail::query<double>(rmopt_manifold_infeasibility, handle(), array, array.size());
  }

  void project(ConstSpan x, ConstSpan array, Span v) const {
    detail::call(rmopt_manifold_project, handle(), x, array, detail::same_size("x, array and v", x, array, v), v);
  }
  [[nodiscard]] Vector project(ConstSpan x, ConstSpan array) const {
    return detail::filled(x.size(), [&](Span v) { project(x, array, v); });
  }

  void retract(ConstSpan x, ConstSpan v, Span y) const {
    detail::call(rmopt_manifold_retract, handle(), x, v, detail::same_size("x, v and y", x, v, y), y);
  }
  [[nodiscard]] Vector retract(ConstSpan x, ConstSpan v) const {
    return detail::filled(x.size(), [&](Span y) { retract(x, v, y); });
  }

  void inverse_retract(ConstSpan x, ConstSpan y, Span v) const {
    detail::call(rmopt_manifold_inverse_retract, handle(), x, y, detail::same_size("x, y and v", x, y, v), v);
  }
  [[nodiscard]] Vector inverse_retract(ConstSpan x, ConstSpan y) const {
    return detail::filled(x.size(), [&](Span v) { inverse_retract(x, y, v); });
  }

  void exp(ConstSpan x, ConstSpan v, Span y) const {
    detail::call(rmopt_manifold_exp, handle(), x, v, detail::same_size("x, v and y", x, v, y), y);
  }
  [[nodiscard]] Vector exp(ConstSpan x, ConstSpan v) const {
    return detail::filled(x.size(), [&](Span y) { exp(x, v, y); });
  }

  void log(ConstSpan x, ConstSpan y, Span v) const {
    detail::call(rmopt_manifold_log, handle(), x, y, detail::same_size("x, y and v", x, y, v), v);
  }
  [[nodiscard]] Vector log(ConstSpan x, ConstSpan y) const {
    return detail::filled(x.size(), [&](Span v) { log(x, y, v); });
  }

  void transport(ConstSpan x, ConstSpan y, ConstSpan u, Span v) const {
    detail::call(rmopt_manifold_transport, handle(), x, y, u, detail::same_size("x, y, u and v", x, y, u, v), v);
  }
  [[nodiscard]] Vector transport(ConstSpan x, ConstSpan y, ConstSpan u) const {
    return detail::filled(x.size(), [&](Span v) { transport(x, y, u, v); });
  }

  void gradient(ConstSpan x, ConstSpan euclidean_gradient, Span result) const {
    const Index length = detail::same_size("x, euclidean_gradient and result", x, euclidean_gradient, result);
    detail::call(rmopt_manifold_gradient, handle(), x, euclidean_gradient, length, result);
  }
  [[nodiscard]] Vector gradient(ConstSpan x, ConstSpan euclidean_gradient) const {
    return detail::filled(x.size(), [&](Span result) { gradient(x, euclidean_gradient, result); });
  }

  void hessian(ConstSpan x, ConstSpan euclidean_gradient, ConstSpan euclidean_product, ConstSpan v,
               Span product) const {
    const Index length = detail::same_size("x, euclidean_gradient, euclidean_product, v and product", x,
                                           euclidean_gradient, euclidean_product, v, product);
    detail::call(rmopt_manifold_hessian, handle(), x, euclidean_gradient, euclidean_product, v, length, product);
  }
  [[nodiscard]] Vector hessian(ConstSpan x, ConstSpan euclidean_gradient, ConstSpan euclidean_product,
                               ConstSpan v) const {
    return detail::filled(x.size(), [&](Span out) { hessian(x, euclidean_gradient, euclidean_product, v, out); });
  }

  void nearest_point(ConstSpan array, Span x) const {
    detail::call(rmopt_manifold_nearest_point, handle(), array, detail::same_size("array and x", array, x), x);
  }
  [[nodiscard]] Vector nearest_point(ConstSpan array) const {
    return detail::filled(array.size(), [&](Span x) { nearest_point(array, x); });
  }

  void random_point(Index seed, Span x) const {
    detail::call(rmopt_manifold_random_point, handle(), seed, x.size(), x);
  }
  [[nodiscard]] Vector random_point(Index seed) const {
    return detail::filled(size(), [&](Span x) { random_point(seed, x); });
  }

  void random_tangent(ConstSpan x, Index seed, Span v) const {
    detail::call(rmopt_manifold_random_tangent, handle(), x, seed, detail::same_size("x and v", x, v), v);
  }
  [[nodiscard]] Vector random_tangent(ConstSpan x, Index seed) const {
    return detail::filled(x.size(), [&](Span v) { random_tangent(x, seed, v); });
  }

  /// Tests that the operations agree with each other, at a random point or at x.
  ManifoldCheck check(Index seed = 0) const { return check_at(nullptr, 0, seed); }
  ManifoldCheck check(ConstSpan x, Index seed = 0) const { return check_at(detail::never_null(x), x.size(), seed); }

 private:
  ManifoldCheck check_at(const double* x, Index length, Index seed) const {
    std::int32_t passed = 0;
    const char* verdict = detail::query<const char*>(rmopt_manifold_check, handle(), x, length, seed, &passed);
    return {passed != 0, verdict};
  }
};

}  // namespace v1
}  // namespace rmopt
