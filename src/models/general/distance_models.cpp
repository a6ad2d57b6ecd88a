#include "models/general/distance_models.hpp"

#include <algorithm>
#include <vector>

#include "linalg/vector.hpp"
#include "manifolds/composite/power.hpp"
#include "manifolds/point_storage.hpp"
#include "parts/terms/distance_sum.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

Problem problem_of_distances(const ManifoldPtr& manifold) {
  Problem problem(manifold);
  problem.is_model = true;
  problem.preferred_algorithm = "cyclic_proximal_point";
  return problem;
}

void require_a_positive_weight(ConstSpan weights) {
  require_finite("weights", weights);
  for (Index i = 0; i < weights.size(); ++i) {
    require(weights[i] >= 0, "weights[", i, "] is ", weights[i], "; it must be at least 0");
  }
  require(weights.empty() || absolute_sum(weights) > 0, "all ", weights.size(),
          " weights are 0; at least one must be positive");
}

// The best of a few of the given points. Unlike a mean, it cannot be carried off by an outlier.
void start_at_central_point(const DistanceSum& distances, MutablePoint x) {
  constexpr std::size_t kCandidates = 9;
  const auto& summands = distances.summands();
  const std::size_t count = std::min(kCandidates, summands.size());
  double least = kInfinity;
  for (std::size_t k = 0; k < count; ++k) {
    const Point candidate = distances.partner(summands[k * summands.size() / count], {});
    const double cost = distances.value(candidate.values);
    if (k == 0 || cost < least) copy(candidate, x);
    least = std::min(least, cost);
  }
}

struct Neighbours {
  std::vector<Index> first;
  std::vector<Index> second;
};

Neighbours neighbours_in(BasicSpan<const Index> grid, Index count) {
  Neighbours pairs;
  Index stride = 1;
  for (const Index length : grid) {
    for (Index i = 0; i < count && length > 1; ++i) {
      if (i / stride % length == length - 1) continue;
      pairs.first.push_back(i);
      pairs.second.push_back(i + stride);
    }
    stride *= length;
  }
  return pairs;
}

// Gives each entry of weight 0 the value of a nearest one that counts, so that it may hold anything, even NaN.
Buffer with_gaps_filled(ConstSpan data, BasicSpan<const Index> grid, ConstSpan weights) {
  Buffer filled(data);
  std::vector<bool> is_known(weights.size());
  std::vector<Index> queue;
  for (Index i = 0; i < weights.size(); ++i) {
    is_known[i] = weights[i] > 0;
    if (is_known[i]) queue.push_back(i);
  }
  for (std::size_t head = 0; head < queue.size(); ++head) {
    const Index size = data.size() / weights.size();
    const Index from = queue[head];
    Index stride = 1;
    for (const Index length : grid) {
      for (const Index side : {-1, 1}) {
        const Index place = from / stride % length + side;
        const Index to = from + side * stride;
        if (place < 0 || place >= length || is_known[to]) continue;
        copy(filled.part(from * size, size), filled.part(to * size, size));
        is_known[to] = true;
        queue.push_back(to);
      }
      stride *= length;
    }
  }
  return filled;
}

}  // namespace

Problem geodesic_median(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights) {
  require_a_positive_weight(weights);
  Buffer shares(points.size() / manifold->size());
  weights.empty() ? fill(shares, 1) : copy(weights, shares);
  const double largest = *std::max_element(shares.begin(), shares.end());
  for (double& share : shares) share /= largest;
  scale(1 / absolute_sum(shares), shares, shares);
  const TermPtr term = distances_to_points(manifold, points, shares, 1);
  Problem problem = problem_of_distances(manifold);
  problem.add_term(kWholePoint, term);
  problem.start = [term](Random&, MutablePoint x) {
    start_at_central_point(static_cast<const DistanceSum&>(*term), x);
  };
  return problem;
}

Problem total_variation(const ManifoldPtr& manifold, ConstSpan data, BasicSpan<const Index> grid, ConstSpan weights,
                        double variation_weight, Index power) {
  require_a_positive_weight(weights);
  nonnegative_number("variation_weight", variation_weight);
  const Index count = data.size() / manifold->size();
  const auto image = std::make_shared<const Power>(manifold, count);
  const auto start = std::make_shared<PointBuffer>(*image);
  import_point(*image, "data", with_gaps_filled(data, grid, weights), start->writable());
  const Neighbours pairs = neighbours_in(grid, count);
  const std::vector<double> pair_weights(pairs.first.size(), variation_weight);

  Problem problem = problem_of_distances(image);
  problem.add_term(kWholePoint, distances_of_factors(image, start->values(), weights, power));
  problem.add_term(kWholePoint, distances_in_pairs(image, pairs.first, pairs.second, pair_weights, 1));
  problem.start = [start](Random&, MutablePoint x) { copy(*start, x); };
  return problem;
}

}  // namespace rmopt
