#include <rmopt/operator.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "linalg/vector.hpp"
#include "parts/operators/standard_operators.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

class CustomOperator final : public FlatOperator {
 public:
  CustomOperator(rmopt_operator_fn apply, rmopt_operator_fn adjoint, Index rows, Index cols, double norm, void* user)
      : FlatOperator(rows, cols),
        apply_(required_callback("operator", apply, user)),
        adjoint_(required_callback("adjoint", adjoint, user)),
        norm_(nonnegative_number("norm", norm)) {}

  std::string name() const override { return "custom"; }
  void apply(ConstSpan x, Span out) const override { call(apply_, x, out); }
  void apply_adjoint(ConstSpan y, Span out) const override { call(adjoint_, y, out); }
  double known_norm() const override { return norm_; }

 private:
  // A product with a huge input may overflow through no fault of the callback, and a search then backs away.
  static void call(const Callback<rmopt_operator_fn>& callback, ConstSpan input, Span output) {
    if (!all_finite(input)) return fill(output, kNaN);
    callback.call(input.data(), zeroed(output));
    if (all_finite(output) || norm(input) > 1e100) return;
    fail(Status::kCallbackFailed, "the ", callback.name, " callback wrote NaN or infinity for a finite input");
  }

  Callback<rmopt_operator_fn> apply_;
  Callback<rmopt_operator_fn> adjoint_;
  double norm_;
};

// The operator as it acts on `size` doubles.
OperatorPtr fitted(const rmopt_operator* op, Index size) {
  const OperatorPtr& map = unwrap(op);
  return map->on(map->input_shape(positive_size("size", size)));
}

// The same, for a call that takes temporaries like the input and the output.
OperatorPtr fitted_with_room(const rmopt_operator* op, Index size) {
  OperatorPtr map = fitted(op, size);
  require_memory("the products of the operator", 2 * static_cast<double>(size + map->output_shape().size()));
  return map;
}

OperatorPtr fitted(const rmopt_operator* op, Index size, Index output_size) {
  OperatorPtr map = fitted(op, size);
  require(output_size == map->output_shape().size(), "output_size is ", output_size, "; the ", map->name(),
          " operator takes ", size, " doubles to ", map->output_shape().size());
  return map;
}

void write_product(const Operator& map, void (Operator::*product)(ConstSpan, Span) const, const char* name,
                   ConstSpan input, Span output) {
  require_finite(name, input);
  Buffer result(output.size());
  (map.*product)(input, result);
  if (!all_finite(result)) fail(Status::kNumericalFailure, "the ", map.name(), " operator overflows at ", name);
  copy(result, output);
}

}  // namespace

rmopt_status rmopt_operator_identity(rmopt_operator** out) { return create(out, identity_operator); }

rmopt_status rmopt_operator_dense(const double* a, int64_t rows, int64_t cols, rmopt_operator** out) {
  return create(out, [&] { return dense_operator(matrix_argument(a, rows, cols, "a"), rows, cols); });
}

rmopt_status rmopt_operator_sparse_triplets(const int64_t* row_indices, const int64_t* col_indices,
                                            const double* values, int64_t count, int64_t rows, int64_t cols,
                                            rmopt_operator** out) {
  return create(out, [&] {
    const ConstSpan entries = array_argument(values, count, "values");
    return sparse_operator_from_triplets(array_argument(row_indices, count, "row_indices"),
                                         array_argument(col_indices, count, "col_indices"), entries, rows, cols);
  });
}

rmopt_status rmopt_operator_sparse_rows(const int64_t* row_starts, const int64_t* col_indices, const double* values,
                                        int64_t count, int64_t rows, int64_t cols, rmopt_operator** out) {
  return create(out, [&] {
    const ConstSpan entries = array_argument(values, count, "values");
    return sparse_operator_from_rows(array_argument(row_starts, positive_size("rows", rows) + 1, "row_starts"),
                                     array_argument(col_indices, count, "col_indices"), entries, cols);
  });
}

rmopt_status rmopt_operator_selection(const int64_t* indices, int64_t count, rmopt_operator** out) {
  return create(out, [&] { return selection_operator(array_argument(indices, count, "indices")); });
}

rmopt_status rmopt_operator_left_multiply(const double* b, int64_t rows, int64_t cols, rmopt_operator** out) {
  return create(out, [&] { return left_multiplication(matrix_argument(b, rows, cols, "b"), {rows, cols, false}); });
}

rmopt_status rmopt_operator_complex_left_multiply(const double* b, int64_t rows, int64_t cols, rmopt_operator** out) {
  return create(out, [&] {
    return left_multiplication(array_argument(b, 2 * checked_product("b", rows, cols), "b"), {rows, cols, true});
  });
}

rmopt_status rmopt_operator_custom(rmopt_operator_fn apply, rmopt_operator_fn adjoint, int64_t rows, int64_t cols,
                                   double norm, void* user, rmopt_operator** out) {
  return create(out, [&] { return std::make_shared<CustomOperator>(apply, adjoint, rows, cols, norm, user); });
}

void rmopt_operator_destroy(rmopt_operator* op) { delete op; }

rmopt_status rmopt_operator_keep_alive(const rmopt_operator* op, void* user, rmopt_release_fn release) {
  return keep_alive(op, user, release);
}

rmopt_status rmopt_operator_output_size(const rmopt_operator* op, int64_t size, int64_t* output_size) {
  return query(output_size, [&] { return fitted(op, size)->output_shape().size(); });
}

rmopt_status rmopt_operator_apply(const rmopt_operator* op, const double* x, int64_t size, double* y,
                                  int64_t output_size) {
  return guard([&] {
    const OperatorPtr map = fitted(op, size, output_size);
    write_product(*map, &Operator::apply, "x", array_argument(x, size, "x"), array_argument(y, output_size, "y"));
  });
}

rmopt_status rmopt_operator_apply_adjoint(const rmopt_operator* op, const double* y, int64_t output_size, double* x,
                                          int64_t size) {
  return guard([&] {
    const OperatorPtr map = fitted(op, size, output_size);
    write_product(*map, &Operator::apply_adjoint, "y", array_argument(y, output_size, "y"),
                  array_argument(x, size, "x"));
  });
}

rmopt_status rmopt_operator_norm(const rmopt_operator* op, int64_t size, double* norm) {
  return query(norm, [&] { return operator_norm(*fitted_with_room(op, size), size); });
}

rmopt_status rmopt_operator_check_adjoint(const rmopt_operator* op, int64_t size, int64_t seed, int32_t* passed,
                                          double* error) {
  return query(passed, [&] {
    const double difference = adjoint_error(*fitted_with_room(op, size), size, seed);
    set_optional(error, difference);
    return difference <= kAdjointTolerance;
  });
}
