#pragma once

#include <vector>

#include "parts/terms/distance_sum.hpp"
#include "problem/objective.hpp"

namespace rmopt {

/// The proximal maps of all the distances of a problem, one after the other. A distance has one end that moves, or two.
/// Each map yields a subgradient for each end, its pull; pulls lie end to end in one array, in coordinates.
class DistanceSweep {
 public:
  /// Empty if all the terms are sums of distances on the manifolds that they were made for.
  static std::string objection(const Problem& problem);

  explicit DistanceSweep(const Objective& objective);

  Index pull_size() const { return pull_size_; }
  /// How many ends a factor has, on average over those that have any.
  double ends_per_factor() const { return ends_per_factor_; }

  double longest_distance(Point x) const;
  /// The inverse of a factor's typical stiffness at x, where a distance d of weight w counts as w/d.
  double natural_step(Point x) const;
  /// Beyond this step, a pull reaches so far that a curved manifold bends it.
  double longest_step(Point x) const;

  /// Moves x through all the maps. Each starts from where `old_pulls` would hold x in balance, which with zeros is x
  /// itself. False if a geodesic overflows.
  [[nodiscard]] bool run(double step, ConstSpan old_pulls, MutablePoint x, Span pulls) const;
  /// Adds the pulls on each factor to the coordinates of a tangent.
  void add_pulls(ConstSpan pulls, Span total) const;

  Index scratch_size() const;

 private:
  struct Link;
  template <class Visit>
  void for_each_link(const Visit& visit) const;
  bool apply_prox(const Link& link, double step, ConstSpan old_pulls, MutablePoint x, Span pulls) const;

  const Objective& objective_;
  Index pull_size_ = 0;
  Index link_count_ = 0;
  double factor_count_ = 0;
  double ends_per_factor_ = 1;
};

}  // namespace rmopt
