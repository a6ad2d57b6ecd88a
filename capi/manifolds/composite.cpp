#include <rmopt/manifolds/composite.h>

#include "capi/handles.hpp"
#include "manifolds/composite/power.hpp"
#include "manifolds/composite/product.hpp"
#include "support/arguments.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_status rmopt_manifold_product(rmopt_manifold* const* factors, int64_t count, rmopt_manifold** out) {
  return create(out, [&] {
    std::vector<ManifoldPtr> objects;
    for (const rmopt_manifold* factor : array_argument(factors, positive_size("count", count), "factors")) {
      require(factor != nullptr, "factors[", objects.size(), "] is NULL");
      objects.push_back(factor->object);
    }
    return std::make_shared<Product>(objects);
  });
}

rmopt_status rmopt_manifold_power(const rmopt_manifold* base, int64_t count, rmopt_manifold** out) {
  return create(out, [&] { return std::make_shared<Power>(unwrap(base), count); });
}
