#include "manifolds/orthogonal/rigid_motions.hpp"

#include "manifolds/flat/euclidean.hpp"
#include "manifolds/orthogonal/rotations.hpp"
#include "support/arguments.hpp"

namespace rmopt {

std::vector<ManifoldPtr> RigidMotions::parts(Index n, StiefelRetraction retraction) {
  checked_shape("RigidMotions", n, positive_size("the n of RigidMotions", n) + 1);
  return {make_rotations(n, retraction), std::make_shared<Euclidean<double>>(n, 1)};
}

RigidMotions::Summary RigidMotions::summarise_as_matrix(const std::vector<ManifoldPtr>& parts) {
  const Index n = parts.back()->size();
  Summary summary = summarise(parts);
  summary.name = text("RigidMotions(", n, ")");
  summary.shape = {n, n + 1};
  summary.depth = 0;
  return summary;
}

ManifoldPtr RigidMotions::with_retraction_at(Index index) const {
  return std::make_shared<RigidMotions>(shape().rows, static_cast<StiefelRetraction>(index));
}

}  // namespace rmopt
