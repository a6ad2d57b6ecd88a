// Linear operators: see rmopt/operator.h.
#pragma once

#include <rmopt/cpp/callback.hpp>
#include <rmopt/cpp/handle.hpp>
#include <rmopt/cpp/lengths.hpp>

#include <cstdint>
#include <string>

namespace rmopt {
inline namespace v1 {

using LinearMap = Callback<Reply(ConstSpan input, Span output)>;

struct [[nodiscard]] AdjointCheck {
  bool passed;
  double error;
};

/// Made by the functions in rmopt::operators. `size` is the number of doubles in its argument x.
class Operator : public detail::Immutable<rmopt_operator, rmopt_operator_destroy, rmopt_operator_keep_alive> {
 public:
  using Immutable::Immutable;

  Index output_size(Index size) const { return detail::query<Index>(rmopt_operator_output_size, handle(), size); }

  void apply(ConstSpan x, Span y) const { detail::call(rmopt_operator_apply, handle(), x, x.size(), y, y.size()); }
  [[nodiscard]] Vector apply(ConstSpan x) const {
    return detail::filled(output_size(x.size()), [&](Span y) { apply(x, y); });
  }

  void apply_adjoint(ConstSpan y, Span x) const {
    detail::call(rmopt_operator_apply_adjoint, handle(), y, y.size(), x, x.size());
  }
  [[nodiscard]] Vector apply_adjoint(ConstSpan y, Index size) const {
    detail::shaped("y", y, {output_size(size)});
    return detail::filled(size, [&](Span x) { apply_adjoint(y, x); });
  }

  double norm(Index size) const { return detail::query<double>(rmopt_operator_norm, handle(), size); }

  AdjointCheck check_adjoint(Index size, Index seed = 0) const {
    std::int32_t passed = 0;
    const auto error = detail::query<double>(rmopt_operator_check_adjoint, handle(), size, seed, &passed);
    return {passed != 0, error};
  }
};

namespace operators {

inline Operator identity() { return detail::create<Operator>(rmopt_operator_identity); }

inline Operator dense(ConstSpan a, Index rows, Index cols) {
  return detail::create<Operator>(rmopt_operator_dense, detail::shaped("a", a, {rows, cols}), rows, cols);
}

inline Operator sparse_triplets(IndexSpan row_indices, IndexSpan col_indices, ConstSpan values, Index rows,
                                Index cols) {
  const Index count = detail::same_size("row_indices, col_indices and values", row_indices, col_indices, values);
  return detail::create<Operator>(rmopt_operator_sparse_triplets, row_indices, col_indices, values, count, rows, cols);
}

inline Operator sparse_rows(IndexSpan row_starts, IndexSpan col_indices, ConstSpan values, Index rows, Index cols) {
  if (row_starts.size() - 1 != rows) {
    detail::refuse("row_starts has the length " + std::to_string(row_starts.size()) +
                   "; it must be one more than the " + std::to_string(rows) + " rows");
  }
  const Index count = detail::same_size("col_indices and values", col_indices, values);
  return detail::create<Operator>(rmopt_operator_sparse_rows, row_starts, col_indices, values, count, rows, cols);
}

inline Operator selection(IndexSpan indices) {
  return detail::create<Operator>(rmopt_operator_selection, indices, indices.size());
}

inline Operator left_multiply(ConstSpan b, Index rows, Index cols) {
  return detail::create<Operator>(rmopt_operator_left_multiply, detail::shaped("b", b, {rows, cols}), rows, cols);
}

inline Operator complex_left_multiply(ConstSpan b, Index rows, Index cols) {
  return detail::create<Operator>(rmopt_operator_complex_left_multiply, detail::shaped("b", b, {2, rows, cols}), rows,
                                  cols);
}

/// With a norm of 0, the library estimates it.
inline Operator custom(const LinearMap& apply, const LinearMap& adjoint, Index rows, Index cols, double norm = 0) {
  const detail::Closure closure(
      [apply, rows, cols](const double* x, double* y) {
        return apply({x, cols}, {y, rows});
      },
      [adjoint, rows, cols](const double* y, double* x) {
        return adjoint({y, rows}, {x, cols});
      });
  return detail::create_with<Operator>(closure, rmopt_operator_custom, closure.function<0>(apply),
                                       closure.function<1>(adjoint), rows, cols, norm);
}

}  // namespace operators

}  // namespace v1
}  // namespace rmopt
