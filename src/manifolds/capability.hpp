#pragma once

#include <cstdint>
#include <string>

namespace rmopt {

/// What a manifold can do, or what holds on it, beyond the basics. A solver asks for these, never for a type.
enum Capability : std::uint32_t {
  kExp = 1U << 0U,
  /// `log` and `distance`.
  kLog = 1U << 1U,
  kInverseRetraction = 1U << 2U,
  /// `retraction_derivative` and its adjoint.
  kDifferentiatedRetraction = 1U << 3U,
  /// The retraction agrees with exp to second order.
  kSecondOrderRetraction = 1U << 4U,
  /// The metric is the dot product of what `to_coordinates` writes.
  kCoordinates = 1U << 17U,
  /// `inner` is the dot product of the arrays, and `transport` is `project`. It includes kCoordinates.
  kEuclideanMetric = 1U << 5U | kCoordinates,
  /// Each point is its own array, and a function of the array is a function on the manifold: it is no quotient.
  kUniquePoints = 1U << 6U,
  /// Every array is a tangent at every point: a Euclidean space, or an open subset of one.
  kOpen = 1U << 7U,
  /// A linear space, on which retraction is addition.
  kFlat = 1U << 8U,
  /// The points are all the matrices of `shape()` with orthonormal columns (or a component of that set), and the
  /// tangents all V with XᴴV skew. Spheres have one column.
  kOrthonormalColumns = 1U << 9U,
  /// `retract` also takes an array a little off the tangent space, so that a solver may save a projection.
  kLooseRetraction = 1U << 10U,
  /// Geodesics can be followed for ever within a bounded set, so no continuous cost is unbounded below.
  kCompact = 1U << 11U,
  /// Calls no user's callback, and so may run on worker threads.
  kBuiltIn = 1U << 12U,
  /// `hessian`.
  kHessian = 1U << 13U,
  /// `nearest` and `infeasibility`.
  kNearestPoint = 1U << 14U,
  /// The points are the arrays with positive entries that sum to 1.
  kSimplex = 1U << 15U,
  /// A point is a subspace, held as any matrix of `shape()` with orthonormal columns that spans it.
  kOrthonormalBasis = 1U << 16U,
  /// Multiplying the array of a point by any positive number gives a point.
  kCone = 1U << 18U,
  /// An open set whose edge is where an entry is 0, and whose metric hides the gradient of a tiny entry.
  kPositiveEntries = 1U << 19U,
  /// A fixed matrix R makes the columns of RX orthonormal for each point X, and `to_coordinates` multiplies by R.
  kWhitenedColumns = 1U << 20U,
};

/// A union of Capability.
using Capabilities = std::uint32_t;

/// A submanifold of its arrays, with their metric.
inline constexpr Capabilities kEmbedded = kEuclideanMetric | kUniquePoints;

/// What every geometry that ships with the library has.
inline constexpr Capabilities kStandard = kBuiltIn | kHessian | kNearestPoint;

/// The first of `capabilities` in words that follow "needs a manifold with".
std::string describe(Capabilities capabilities);

}  // namespace rmopt
