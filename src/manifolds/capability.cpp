#include "manifolds/capability.hpp"

#include <utility>

namespace rmopt {

std::string describe(Capabilities capabilities) {
  static constexpr std::pair<Capabilities, const char*> kWords[] = {
      {kEuclideanMetric & ~kCoordinates, "the Euclidean metric"},
      {kCoordinates, "coordinates for its tangents"},
      {kUniquePoints, "one array for each point (no quotient)"},
      {kExp, "an exponential map"},
      {kLog, "a logarithm"},
      {kInverseRetraction, "an inverse retraction"},
      {kDifferentiatedRetraction, "a differentiated retraction"},
      {kSecondOrderRetraction, "a second-order retraction"},
      {kOpen, "no constraint on its tangents"},
      {kFlat, "a linear structure"},
      {kOrthonormalColumns, "orthonormal columns"},
      {kOrthonormalBasis, "an orthonormal basis for each point"},
      {kSimplex, "positive entries that sum to 1"},
      {kPositiveEntries, "positive entries"},
      {kCone, "every positive multiple of its points"},
      {kCompact, "a bounded extent"},
      {kHessian, "a Hessian conversion"},
      {kNearestPoint, "a nearest point"},
  };
  for (const auto& [capability, words] : kWords) {
    if ((capabilities & capability) != 0) return words;
  }
  return "a built-in geometry";
}

}  // namespace rmopt
