#include "problem/iterate.hpp"

#include "linalg/vector.hpp"

namespace rmopt {

void Iterate::assign(const Iterate& other) {
  copy(other.point, point.writable());
  known = other.known;
  cost = other.cost;
  smooth_cost = other.smooth_cost;
  violation = other.violation;
  if (known >= Known::kEuclideanGradient || other.is_estimate) {
    copy(other.euclidean_gradient, euclidean_gradient);
    copy(other.gradient, gradient);
    copy(other.coordinates, coordinates);
  }
  gradient_norm = other.gradient_norm;
  stationarity = other.stationarity;
  is_estimate = other.is_estimate;
  step_size = other.step_size;
  statistics = other.statistics;
  if (prox_point.size() == other.prox_point.size()) copy(other.prox_point, prox_point);
  if (multiplier.size() == other.multiplier.size()) copy(other.multiplier, multiplier);
}

}  // namespace rmopt
