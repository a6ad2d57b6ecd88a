// Products and powers: see rmopt/manifolds/composite.h.
#pragma once

#include <rmopt/cpp/manifold.hpp>

#include <vector>

namespace rmopt {
inline namespace v1 {

namespace manifolds {

inline Manifold product(const std::vector<Manifold>& factors) {
  std::vector<rmopt_manifold*> handles;
  handles.reserve(factors.size());
  for (const Manifold& factor : factors) handles.push_back(factor.handle());
  return detail::create<Manifold>(rmopt_manifold_product, handles.data(), static_cast<Index>(handles.size()));
}

inline Manifold power(const Manifold& base, Index count) {
  return detail::create<Manifold>(rmopt_manifold_power, base.handle(), count);
}

}  // namespace manifolds

}  // namespace v1
}  // namespace rmopt
