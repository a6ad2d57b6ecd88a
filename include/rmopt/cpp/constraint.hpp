// Constraint sets: see rmopt/constraint.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/manifold.hpp>

#include <optional>
#include <string>
#include <type_traits>

namespace rmopt {
inline namespace v1 {

using Violation = Callback<Value(ConstSpan x)>;
using Projection = Callback<Reply(ConstSpan x, Span nearest)>;
using Oracle = Callback<Reply(ConstSpan x, ConstSpan gradient, Span y)>;

class Constraint;
class Problem;

namespace constraints {

/// A set of points of `size` doubles. `projection` and `oracle` may be nullptr.
inline Constraint custom(const Violation& violation, const Projection& projection, const Oracle& oracle, Index size);

}  // namespace constraints

/// Made by the functions in rmopt::constraints.
class Constraint : public detail::Immutable<rmopt_constraint, rmopt_constraint_destroy, rmopt_constraint_keep_alive> {
 public:
  using Immutable::Immutable;

  double violation(const Manifold& manifold, ConstSpan x) const {
    return detail::query<double>(rmopt_constraint_violation, handle_for(manifold.size()), manifold.handle(), x,
                                 x.size());
  }

  void project(const Manifold& manifold, ConstSpan x, Span nearest) const {
    const Index size = detail::same_size("x and nearest", x, nearest);
    detail::call(rmopt_constraint_project, handle_for(manifold.size()), manifold.handle(), x, size, nearest);
  }
  [[nodiscard]] Vector project(const Manifold& manifold, ConstSpan x) const {
    return detail::filled(x.size(), [&](Span nearest) { project(manifold, x, nearest); });
  }

  void linear_oracle(const Manifold& manifold, ConstSpan x, ConstSpan gradient, Span y) const {
    const Index size = detail::same_size("x, gradient and y", x, gradient, y);
    detail::call(rmopt_constraint_linear_oracle, handle_for(manifold.size()), manifold.handle(), x, gradient, size, y);
  }
  [[nodiscard]] Vector linear_oracle(const Manifold& manifold, ConstSpan x, ConstSpan gradient) const {
    return detail::filled(x.size(), [&](Span y) { linear_oracle(manifold, x, gradient, y); });
  }

 private:
  friend class Problem;
  friend Constraint constraints::custom(const Violation&, const Projection&, const Oracle&, Index);

  // C gives a set's callbacks no length, so their spans are right only on points of the size that was promised.
  rmopt_constraint* handle_for(Index size) const {
    if (custom_size_.value_or(size) == size) return handle();
    detail::refuse("the set was made for points of " + std::to_string(*custom_size_) + " doubles, and these have " +
                   std::to_string(size));
  }

  std::optional<Index> custom_size_;
};

namespace detail {

inline auto oracle_body(const Oracle& oracle, Index n) {
  return [oracle, n](const double* x, const double* gradient, double* y) {
    return oracle({x, n}, {gradient, n}, {y, n});
  };
}

}  // namespace detail

namespace constraints {

inline Constraint ball(ConstSpan center, double radius) {
  return detail::create<Constraint>(rmopt_constraint_ball, center, center.size(), radius);
}

/// One side may be {}, for no bound.
inline Constraint box(ConstSpan lower, ConstSpan upper) {
  return detail::create<Constraint>(rmopt_constraint_box, lower, upper, detail::bounds_size(lower, upper));
}

/// The same bounds on every entry. It is a template so that {} cannot become the number 0.
template <class Lower, class Upper,
          std::enable_if_t<std::is_arithmetic_v<Lower> && std::is_arithmetic_v<Upper>, int> = 0>
Constraint box(Lower lower, Upper upper) {
  return box({static_cast<double>(lower)}, {static_cast<double>(upper)});
}

inline Constraint simplex(double total) { return detail::create<Constraint>(rmopt_constraint_simplex, total); }
inline Constraint l1_ball(double radius) { return detail::create<Constraint>(rmopt_constraint_l1_ball, radius); }

inline Constraint custom(const Violation& violation, const Projection& projection, const Oracle& oracle, Index size) {
  const detail::Closure closure(
      [violation, size](const double* x, double* result) {
        return detail::store(violation({x, size}), result);
      },
      [projection, size](const double* x, double* nearest) {
        return projection({x, size}, {nearest, size});
      },
      detail::oracle_body(oracle, size));
  auto set = detail::create_with<Constraint>(closure, rmopt_constraint_custom, closure.function<0>(violation),
                                             closure.function<1>(projection), closure.function<2>(oracle));
  set.custom_size_ = size;
  return set;
}

}  // namespace constraints

}  // namespace v1
}  // namespace rmopt
