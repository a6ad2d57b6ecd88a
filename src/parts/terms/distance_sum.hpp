#pragma once

#include <vector>

#include "manifolds/manifold.hpp"
#include "parts/terms/term.hpp"

namespace rmopt {

/// Σ wᵢ dist(aᵢ, bᵢ)^power / power on a manifold, for the power 1 or 2. Each aᵢ is the point or one of its factors, and
/// each bᵢ another factor or a given point. A summand has a proximal map along a geodesic; the term has none in the
/// surrounding arrays, and so takes an algorithm that knows this class.
class DistanceSum final : public Term {
 public:
  struct Summand {
    Index factor;  ///< Or kWholePoint.
    Index other;   ///< A factor if the term is of pairs, and otherwise the given point that has this factor's partner.
    double weight;
  };

  /// `points` holds whole points end to end, and is empty for a term of pairs. Summands that are always 0 are left out.
  DistanceSum(ManifoldPtr manifold, ConstSpan points, std::vector<Summand> summands, Index power);

  std::string name() const override { return "distance"; }
  TermPtr on(const Shape& shape) const override;
  /// Infinite off the manifold.
  double value(ConstSpan y) const override;
  /// Throws kUnsupported.
  void prox(ConstSpan y, double step, Span out) const override;
  double weak_convexity() const override { return kInfinity; }
  bool ignores_basis() const override { return true; }
  Index scratch_size() const override { return manifold_->cache_size() + manifold_->scratch_size(); }

  const Manifold& manifold() const { return *manifold_; }
  const std::vector<Summand>& summands() const { return summands_; }
  bool is_of_pairs() const { return values_.empty(); }
  bool is_squared() const { return is_squared_; }
  /// The summand's b, where the point is x.
  Point partner(const Summand& summand, Point x) const;
  double distance(const Summand& summand, Point x) const;

 private:
  ManifoldPtr manifold_;
  std::vector<Summand> summands_;
  bool is_squared_;
  Buffer values_;
  Buffer caches_;
};

/// Whether two manifolds have the same points and metric, whatever their retractions.
bool is_same_geometry(const Manifold& a, const Manifold& b);

// In these, empty `weights` are all 1.

/// From the point to each of `points`.
TermPtr distances_to_points(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights, Index power);
/// From each factor to the same factor of `point`.
TermPtr distances_of_factors(const ManifoldPtr& manifold, ConstSpan point, ConstSpan weights, Index power);
/// Between the factors first[i] and second[i].
TermPtr distances_in_pairs(const ManifoldPtr& manifold, BasicSpan<const Index> first, BasicSpan<const Index> second,
                           ConstSpan weights, Index power);

}  // namespace rmopt
