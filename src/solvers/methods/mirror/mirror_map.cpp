#include "solvers/methods/mirror/mirror_map.hpp"

#include "solvers/methods/mirror/cayley.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

struct ChosenMap final : Extension {
  explicit ChosenMap(MirrorMapPtr chosen) : map(std::move(chosen)) {}
  MirrorMapPtr map;
};

}  // namespace

void set_mirror_map(Problem& problem, const MirrorMapPtr& map) {
  if (!map) return problem.set_extension(std::make_shared<const ChosenMap>(nullptr));
  Problem changed = problem;
  if (const ReferencePtr reference = map->potential()) changed.set_reference(reference);
  // The constraints may still change, so they are the solver's to judge.
  changed.constraints.clear();
  if (const std::string reason = map->misfit(changed); !reason.empty()) {
    fail(Status::kUnsupported, reason, "; rmopt_mirror_map_retraction fits every manifold");
  }
  problem.set_extension(std::make_shared<const ChosenMap>(map));
  problem.reference = changed.reference;
}

MirrorMapPtr mirror_map_of(const Problem& problem) {
  if (const auto* chosen = problem.extension<ChosenMap>(); chosen != nullptr && chosen->map) return chosen->map;
  if (problem.reference && problem.reference->has_inverse_gradient()) {
    MirrorMapPtr map = potential_map(problem.reference);
    if (map->misfit(problem).empty()) return map;
  }
  const Manifold& manifold = *problem.manifold;
  // Only a geodesic, projected onto a constraint, comes back to exactly the stationary points. Otherwise it is the
  // worse curve: it costs more, and on some manifolds it ends at a boundary.
  if (!problem.constraints.empty() && manifold.has(kExp)) return logarithm_map();
  return has_cayley_curves(manifold) && manifold.shape().cols > 1 ? cayley_map() : retraction_map();
}

std::string objection_to_mirror_map(const Problem& problem) {
  for (const ConstraintEntry& entry : problem.constraints) {
    if (!entry.set->has_projection()) return text("needs a projection onto the ", entry.set->name(), " constraint");
  }
  const std::string reason = mirror_map_of(problem)->misfit(problem);
  return reason.empty() ? reason : text("cannot use its mirror map: ", reason);
}

}  // namespace rmopt
