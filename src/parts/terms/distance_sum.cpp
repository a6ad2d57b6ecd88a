#include "parts/terms/distance_sum.hpp"

#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// As far off its manifold as a start may be.
constexpr double kFurthestOffManifold = 1e-3;

template <class Ends>
std::vector<DistanceSum::Summand> list_summands(Index count, ConstSpan weights, const Ends& ends) {
  require_memory("the distances", 3 * static_cast<double>(count));
  require_finite("weights", weights);
  std::vector<DistanceSum::Summand> summands(count);
  for (Index i = 0; i < count; ++i) {
    const double weight = weights.empty() ? 1 : weights[i];
    require(weight >= 0, "weights[", i, "] is ", weight, "; it must be at least 0");
    summands[i] = {ends(i).first, ends(i).second, weight};
  }
  return summands;
}

}  // namespace

DistanceSum::DistanceSum(ManifoldPtr manifold, ConstSpan points, std::vector<Summand> summands, Index power)
    : manifold_(std::move(manifold)), summands_(std::move(summands)), is_squared_(power == 2) {
  require(power == 1 || power == 2, "power is ", power, "; it must be 1 or 2");
  if (manifold_->ranks() != nullptr) {
    fail(Status::kUnsupported,
         "a distance term takes no manifold with distributed rows; keep whole points on each rank");
  }
  for (const Summand& summand : summands_) {
    const Manifold& factor = *manifold_->block(summand.factor).manifold;
    for (const Capability capability : {kLog, kExp}) {
      if (!factor.has(capability)) factor.lacks(capability);
    }
  }
  std::erase_if(summands_, [&](const Summand& summand) {
    return summand.weight == 0 || (points.empty() && summand.factor == summand.other);
  });
  const Index size = manifold_->size();
  const Index cache_size = manifold_->cache_size();
  values_ = Buffer::uninitialised(points.size());
  caches_ = Buffer::uninitialised(points.size() / size * cache_size);
  for (Index i = 0; i < points.size() / size; ++i) {
    import_point(*manifold_, points.size() > size ? text("points[", i, "]") : "the given point",
                 points.part(i * size, size), {values_.part(i * size, size), caches_.part(i * cache_size, cache_size)});
  }
}

TermPtr DistanceSum::on(const Shape& shape) const {
  if (shape.size() == manifold_->size()) return shared_from_this();
  fail(Status::kInvalidArgument, "the distance term is for points of ", manifold_->name(), ", which have ",
       manifold_->size(), " doubles, not ", shape.size());
}

Point DistanceSum::partner(const Summand& summand, Point x) const {
  if (is_of_pairs()) return manifold_->block(summand.other).of(x);
  const Index size = manifold_->size();
  const Index cache_size = manifold_->cache_size();
  const Point given{values_.part(summand.other * size, size), caches_.part(summand.other * cache_size, cache_size)};
  return manifold_->block(summand.factor).of(given);
}

double DistanceSum::distance(const Summand& summand, Point x) const {
  const Block block = manifold_->block(summand.factor);
  return block.manifold->distance(block.of(x), partner(summand, x));
}

double DistanceSum::value(ConstSpan y) const {
  Scratch scratch;
  const MutablePoint x = scratch_point(scratch, *manifold_);
  copy(y, x.values);
  if (manifold_->has(kNearestPoint) && !(manifold_->infeasibility(y) <= kFurthestOffManifold)) return kInfinity;
  if (!manifold_->prepare(x)) return kInfinity;
  double sum = 0;
  for (const Summand& summand : summands_) {
    const double length = distance(summand, x);
    sum += summand.weight * (is_squared_ ? length * length / 2 : length);
  }
  return std::isnan(sum) ? kInfinity : sum;
}

void DistanceSum::prox(ConstSpan /*y*/, double /*step*/, Span /*out*/) const {
  fail(Status::kUnsupported, "a distance term has no proximal map in the arrays; use cyclic_proximal_point");
}

bool is_same_geometry(const Manifold& a, const Manifold& b) {
  if (&a == &b) return true;
  if (a.size() != b.size() || a.cache_size() != b.cache_size() || a.coordinate_size() != b.coordinate_size() ||
      a.block_count() != b.block_count() || a.name() != b.name()) {
    return false;
  }
  // The name of a long product leaves out its factors.
  std::pair last{&a, &b};
  for (Index i = 0; i < a.block_count(); ++i) {
    const std::pair factors{a.block(i).manifold, b.block(i).manifold};
    if (factors != last && !is_same_geometry(*factors.first, *factors.second)) return false;
    last = factors;
  }
  return true;
}

TermPtr distances_to_points(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights, Index power) {
  const auto ends = [](Index i) { return std::pair(kWholePoint, i); };
  return std::make_shared<DistanceSum>(manifold, points, list_summands(points.size() / manifold->size(), weights, ends),
                                       power);
}

TermPtr distances_of_factors(const ManifoldPtr& manifold, ConstSpan point, ConstSpan weights, Index power) {
  const auto ends = [](Index i) { return std::pair(i, Index{0}); };
  return std::make_shared<DistanceSum>(manifold, point, list_summands(manifold->block_count(), weights, ends), power);
}

TermPtr distances_in_pairs(const ManifoldPtr& manifold, BasicSpan<const Index> first, BasicSpan<const Index> second,
                           ConstSpan weights, Index power) {
  for (Index i = 0; i < first.size(); ++i) {
    for (const Index factor : {first[i], second[i]}) {
      require(factor >= 0 && factor < manifold->block_count(), "pair ", i, " has the factor ", factor,
              "; it must be from 0 to ", manifold->block_count() - 1);
    }
    const Manifold& a = *manifold->block(first[i]).manifold;
    const Manifold& b = *manifold->block(second[i]).manifold;
    if (is_same_geometry(a, b)) continue;
    fail(Status::kInvalidArgument, "pair ", i, " joins ", a.name(), " to ", b.name(), "; its factors must be alike");
  }
  const auto ends = [&](Index i) { return std::pair(first[i], second[i]); };
  return std::make_shared<DistanceSum>(manifold, ConstSpan(), list_summands(first.size(), weights, ends), power);
}

}  // namespace rmopt
