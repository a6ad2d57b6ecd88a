#pragma once

#include <array>

#include "manifolds/point_storage.hpp"
#include "support/constants.hpp"

namespace rmopt {

/// Whether a tangent's array is its coordinates already.
inline bool tangents_are_coordinates(const Manifold& manifold) {
  return manifold.has(kEuclideanMetric) && manifold.coordinate_size() == manifold.size();
}

/// A point and all that is known about it. Objective fills it in on demand, so that nothing is computed twice. Costs
/// and gradients are in the objective's internal scale.
struct Iterate {
  explicit Iterate(const Manifold& manifold)
      : point(manifold),
        euclidean_gradient(Buffer::uninitialised(manifold.size())),
        gradient(Buffer::uninitialised(manifold.size())),
        coordinates(Buffer::uninitialised(
            manifold.has(kCoordinates) && !tangents_are_coordinates(manifold) ? manifold.coordinate_size() : 0)) {}

  /// Forgets what is known, and gives the point to be written.
  MutablePoint rewrite() {
    known = Known::kNothing;
    cost = smooth_cost = gradient_norm = stationarity = kNaN;
    violation = 0;
    is_estimate = false;
    return point.writable();
  }

  /// Becomes a copy of an iterate of the same sizes.
  void assign(const Iterate& other);

  ConstSpan values() const { return point.values(); }
  operator Point() const { return point; }
  ConstSpan gradient_coordinates() const { return coordinates.empty() ? gradient : coordinates; }

  enum class Known { kUndefined, kNothing, kCost, kEuclideanGradient, kGradient };

  PointBuffer point;
  Known known = Known::kNothing;

  // From Known::kCost on.
  double cost = kNaN;         ///< All of F.
  double smooth_cost = kNaN;  ///< f alone.
  double violation = 0;       ///< Of the indicator terms.

  // Of f alone, from Known::kEuclideanGradient and Known::kGradient on.
  Buffer euclidean_gradient;
  Buffer gradient;
  Buffer coordinates;  ///< Of the gradient, where they differ from its array and Objective evaluated it.
  double gradient_norm = kNaN;

  // What the algorithm reports here.
  double stationarity = kNaN;
  bool is_estimate = false;  ///< The cost, gradients and stationarity come from a batch, and prove nothing.
  double step_size = 0;
  std::array<double, 8> statistics{};  ///< In the order of the algorithm's registry row.
  Buffer prox_point;                   ///< For each term in turn. Empty unless the algorithm reports it.
  Buffer multiplier;                   ///< Likewise.
};

}  // namespace rmopt
