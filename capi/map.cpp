#include <rmopt/map.h>

#include "capi/callback.hpp"
#include "capi/map_handle.hpp"
#include "parts/operators/standard_operators.hpp"
#include "problem/jacobian_check.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

// Maps and Jacobians have the same signature.
Map::Function function_of_x(const Callback<rmopt_map_fn>& callback) {
  if (!callback) return nullptr;
  return [callback](ConstSpan x, Span out) { return callback(x.data(), zeroed(out)); };
}

Map::Product jacobian_product(const char* name, rmopt_jacobian_product_fn function, void* user) {
  return [callback = required_callback(name, function, user)](ConstSpan x, ConstSpan input, Span out) {
    return callback(x.data(), input.data(), zeroed(out));
  };
}

std::vector<std::int32_t> pattern_indices(const char* name, const int64_t* data, Index count, Index limit) {
  const Indices indices = array_argument(data, count, name);
  require_indices(name, indices, limit);
  return {indices.begin(), indices.end()};
}

}  // namespace

rmopt_status rmopt_map_dense(rmopt_map_fn map, rmopt_jacobian_fn jacobian, int64_t rows, int64_t cols, void* user,
                             rmopt_map** out) {
  return create(out, [&] {
    return std::make_shared<Map>(rows, cols, function_of_x(required_callback("map", map, user)),
                                 function_of_x({"Jacobian", jacobian, user}));
  });
}

rmopt_status rmopt_map_sparse(rmopt_map_fn map, rmopt_jacobian_fn jacobian, const int64_t* row_indices,
                              const int64_t* col_indices, int64_t count, int64_t rows, int64_t cols, void* user,
                              rmopt_map** out) {
  return create(out, [&] {
    Pattern pattern{pattern_indices("row_indices", row_indices, count, positive_size("rows", rows)),
                    pattern_indices("col_indices", col_indices, count, positive_size("cols", cols))};
    return std::make_shared<Map>(rows, cols, function_of_x(required_callback("map", map, user)),
                                 function_of_x({"Jacobian", count > 0 ? jacobian : nullptr, user}), std::move(pattern));
  });
}

rmopt_status rmopt_map_matrix_free(rmopt_map_fn map, rmopt_jacobian_product_fn product,
                                   rmopt_jacobian_product_fn adjoint_product, int64_t rows, int64_t cols, void* user,
                                   rmopt_map** out) {
  return create(out, [&] {
    return std::make_shared<Map>(rows, cols, function_of_x(required_callback("map", map, user)),
                                 jacobian_product("product", product, user),
                                 jacobian_product("adjoint product", adjoint_product, user));
  });
}

void rmopt_map_destroy(rmopt_map* map) { delete map; }

rmopt_status rmopt_map_keep_alive(const rmopt_map* map, void* user, rmopt_release_fn release) {
  return keep_alive(map, user, release);
}

rmopt_status rmopt_map_check_jacobian(const rmopt_map* map, const rmopt_manifold* manifold, const double* x,
                                      int64_t size, int64_t seed, int32_t* passed, double* slope,
                                      const char** verdict) {
  return query(passed, [&] {
    thread_local DerivativeCheck result;
    const ConstSpan point = x != nullptr ? array_argument(x, size, "x") : ConstSpan();
    result = check_jacobian(unwrap(map), unwrap(manifold), point, seed);
    set_optional(slope, result.slope);
    set_optional(verdict, result.verdict.c_str());
    return result.passed;
  });
}
