#include "solvers/methods/block_mm/surrogate.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace rmopt {
namespace {

Capabilities needs_of(Surrogate surrogate) {
  switch (surrogate) {
    case Surrogate::kEuclideanProximal:
      return kUniquePoints;
    case Surrogate::kRiemannianProximal:
      return kLog;
    case Surrogate::kLinear:
      return kOrthonormalColumns | kNearestPoint;
    default:
      return 0;
  }
}

}  // namespace

Surrogate find_surrogate(std::string_view name) {
  const auto* found = std::find(kSurrogateNames.begin(), kSurrogateNames.end(), name);
  if (found != kSurrogateNames.end()) return static_cast<Surrogate>(found - kSurrogateNames.begin());
  fail(Status::kUnknownName, "unknown surrogate \"", name, "\"; ", suggestion(name, kSurrogateNames));
}

void require_fit(Surrogate surrogate, const Manifold& manifold, Index block) {
  const Capabilities missing = needs_of(surrogate) & ~manifold.capabilities();
  if (missing == 0) return;
  fail(Status::kUnsupported, "the surrogate \"", kSurrogateNames[static_cast<std::size_t>(surrogate)],
       "\" needs a manifold with ", describe(missing), ", unlike ", manifold.name(), " in block ", block,
       R"(; use "prox_linear" or "exact" there)");
}

}  // namespace rmopt
