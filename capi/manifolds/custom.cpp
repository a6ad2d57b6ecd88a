#include "manifolds/custom.hpp"

#include <rmopt/manifolds/custom.h>

#include "capi/callback.hpp"
#include "capi/handles.hpp"
#include "manifolds/check.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

constexpr int32_t kAllProperties = 2 * RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS - 1;

Capabilities declared_by(int32_t properties) {
  Capabilities declared = 0;
  if ((properties & RMOPT_MANIFOLD_QUOTIENT) == 0) declared |= kUniquePoints;
  if ((properties & RMOPT_MANIFOLD_COMPACT) != 0) declared |= kCompact;
  if ((properties & RMOPT_MANIFOLD_SECOND_ORDER) != 0) declared |= kSecondOrderRetraction;
  if ((properties & RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS) != 0) declared |= kOrthonormalColumns | kCompact;
  return declared;
}

CustomGeometry::Function wrap(std::string_view operation, rmopt_geometry_fn function, void* user) {
  return [name = text("\"", operation, "\""), function, user](const double* const* inputs, double* output) {
    return Callback<rmopt_geometry_fn>{name.c_str(), function, user}(inputs, output);
  };
}

}  // namespace

rmopt_status rmopt_manifold_custom(const char* name, int64_t rows, int64_t cols, int64_t dimension, int32_t properties,
                                   const char* const* operations, const rmopt_geometry_fn* callbacks, int64_t count,
                                   void* user, rmopt_manifold** out) {
  return create(out, [&] {
    require(properties >= 0 && properties <= kAllProperties, "properties is ", properties,
            "; it must be 0 or a sum of different RMOPT_MANIFOLD_ constants");
    CustomGeometry geometry{std::string(string_argument(name, "name"))};
    geometry.shape = checked_shape(name, rows, cols, (properties & RMOPT_MANIFOLD_COMPLEX) != 0);
    geometry.dimension = dimension;
    geometry.declared = declared_by(properties);
    const auto names = array_argument(operations, positive_size("count", count), "operations");
    const auto functions = array_argument(callbacks, count, "callbacks");
    for (Index i = 0; i < count; ++i) {
      require(names[i] != nullptr, "operations[", i, "] is NULL");
      require(functions[i] != nullptr, "callbacks[", i, "], for \"", names[i], "\", is NULL");
      geometry.set(names[i], wrap(names[i], functions[i], user));
    }
    return std::make_shared<CustomManifold>(std::move(geometry));
  });
}

rmopt_status rmopt_manifold_check(const rmopt_manifold* manifold, const double* x, int64_t size, int64_t seed,
                                  int32_t* passed, const char** verdict) {
  return query(passed, [&] {
    thread_local ManifoldCheck result;
    const ManifoldPtr object = unwrap(manifold);
    Workspace::current().set_ranks(object->ranks());
    result = check_manifold(*object, x != nullptr ? array_argument(x, size, "x") : ConstSpan(), seed);
    set_optional(verdict, result.verdict.c_str());
    return result.passed;
  });
}
