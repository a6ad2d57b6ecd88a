#pragma once

#include <array>
#include <string>
#include <string_view>

#include "manifolds/manifold.hpp"

namespace rmopt {

/// In the order of kSurrogateNames. include/rmopt/block_mm.h has the formulas.
enum class Surrogate { kAuto, kProxLinear, kEuclideanProximal, kRiemannianProximal, kLinear, kExact };

inline constexpr std::array<std::string_view, 6> kSurrogateNames{
    "auto", "prox_linear", "euclidean_proximal", "riemannian_proximal", "linear", "exact"};

/// Throws kUnknownName.
Surrogate find_surrogate(std::string_view name);

/// Throws kUnsupported unless the surrogate makes sense on `manifold`, which is that of `block`.
void require_fit(Surrogate surrogate, const Manifold& manifold, Index block);

inline bool is_proximal(Surrogate surrogate) {
  return surrogate == Surrogate::kEuclideanProximal || surrogate == Surrogate::kRiemannianProximal;
}

}  // namespace rmopt
