#include "models/general/frechet_mean.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "linalg/factorisations/small_eigen.hpp"
#include "linalg/factorisations/spectrum.hpp"
#include "linalg/runtime/parallel.hpp"
#include "linalg/vector.hpp"
#include "manifolds/averaging.hpp"
#include "manifolds/point_storage.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

// The points are summed in up to this many groups on any number of threads, so that the result has the same bits.
constexpr Index kGroups = 8;

// The temporaries of a larger point might not fit the Workspace of a helper thread.
constexpr Index kLargestThreadedPoint = 8192;

Buffer normalised_weights(ConstSpan weights, Index count) {
  Buffer result(count);
  weights.empty() ? fill(result, 1) : copy(weights, result);
  require_finite("weights", result);
  for (Index i = 0; i < count; ++i)
    require(result[i] >= 0, "weights[", i, "] is ", result[i], "; it must be at least 0");
  const double largest = *std::max_element(result.begin(), result.end());
  require(largest > 0, "all ", count, " weights are 0; at least one must be positive");
  for (double& weight : result) weight /= largest;
  scale(1 / absolute_sum(result), result, result);
  return result;
}

// Whether `compute` succeeds. Two points that no geodesic joins make the cost undefined, and are no error.
bool has_answer(FunctionRef<bool()> compute) {
  try {
    return compute();
  } catch (const Error& error) {
    if (error.status() != Status::kNumericalFailure) throw;
    return false;
  }
}

class FrechetMean {
 public:
  FrechetMean(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights)
      : manifold_(manifold), averaging_(dynamic_cast<const Averaging*>(manifold.get())) {
    const Index size = manifold->size();
    const Index cache_size = manifold->cache_size();
    const Index count = points.size() / size;
    require_memory("the points", static_cast<double>(count) * static_cast<double>(size + cache_size + 1));
    weights_ = normalised_weights(weights, count);
    values_ = Buffer::uninitialised(count * size);
    caches_ = Buffer::uninitialised(count * cache_size);
    // A point of weight 0 is checked like the others, and then overwritten.
    Index kept = 0;
    for (Index i = 0; i < count; ++i) {
      const std::string name = text("points[", i, "]");
      import_point(*manifold, name, points.part(i * size, size),
                   {values_.part(kept * size, size), caches_.part(kept * cache_size, cache_size)});
      if (weights_[i] == 0) continue;
      // Rounding alone would decide how far away a singular matrix is, or whether it is refused.
      require_full_rank(*manifold, name, points.part(i * size, size));
      weights_[kept++] = weights_[i];
    }
    points_ = {values_, caches_, weights_.part(0, kept), size, cache_size};
  }

  bool has_averaging() const { return averaging_ != nullptr; }
  bool gives_euclidean_gradient() const {
    return averaging_ != nullptr ? averaging_->gives_euclidean_gradient() : manifold_->has(kEuclideanMetric);
  }

  // The Riemannian gradient is −Σ wᵢ log_x(pᵢ).
  bool evaluate(Point x, double& cost, Span gradient) const {
    const Index size = manifold_->size();
    const Index length = ((points_.count() - 1) / (kGroups * Averaging::kBatch) + 1) * Averaging::kBatch;
    const Index groups = (points_.count() - 1) / length + 1;
    Scratch scratch;
    const auto sums = scratch.matrix(padded(size), groups);
    const Span squares = scratch.vector(groups);
    const auto sum_of = [&](Index group) { return sums.column(group).part(0, size); };
    const auto sum_group = [&](Index group) {
      fill(sum_of(group), 0);
      const Index first = group * length;
      squares[group] = add_logs(x, points_.part(first, std::min(length, points_.count() - first)), sum_of(group));
    };
    if (!has_answer([&] { return parallel_for(groups, work(), sum_group), true; })) return false;
    cost = absolute_sum(squares) / 2;
    if (gradient.empty()) return true;
    for (Index group = 1; group < groups; ++group) add_scaled(1, sum_of(group), sum_of(0));
    averaging_ != nullptr ? averaging_->gradient_from_logs(x, sum_of(0), gradient) : scale(-1, sum_of(0), gradient);
    return true;
  }

  // Failing the manifold's own estimate, Sturm's inductive mean: move towards each point in turn by its share of the
  // weight so far. On a flat manifold that is the mean.
  void start(MutablePoint x) const {
    if (averaging_ != nullptr && has_answer([&] { return averaging_->estimate_mean(points_, x); })) return;
    Scratch scratch;
    const MutablePoint next = scratch_point(scratch, *manifold_);
    const Span v = scratch.vector(manifold_->size());
    copy(points_[0], x);
    double total = points_.weights[0];
    for (Index i = 1; i < points_.count(); ++i) {
      total += points_.weights[i];
      const double share = points_.weights[i] / total;
      const auto move = [&] {
        manifold_->log(x, points_[i], v);
        return manifold_->has(kExp) ? manifold_->exp(x, v, share, next) : manifold_->retract(x, v, share, next);
      };
      if (has_answer(move)) copy(next, x);
    }
  }

 private:
  // Returns Σ wᵢ dist(x, pᵢ)².
  double add_logs(Point x, const WeightedPoints& points, Span sum) const {
    if (averaging_ != nullptr) return averaging_->add_logs(x, points, sum);
    Scratch scratch;
    const Span v = scratch.vector(sum.size());
    double total = 0;
    for (Index i = 0; i < points.count(); ++i) {
      manifold_->log(x, points[i], v);
      add_scaled(points.weights[i], v, sum);
      total += points.weights[i] * manifold_->inner(x, v, v);
    }
    return total;
  }

  // A user's callbacks stay on the calling thread. Large matrices stay there too, since BLAS has threads of its own,
  // unless they are averaged in batches, which make no use of it.
  double work() const {
    const Shape& shape = manifold_->shape();
    const Index order = std::min(shape.rows, shape.cols);
    const bool is_batched = averaging_ != nullptr && !shape.is_complex && order > 1 && order <= kLargestBatchedOrder;
    const bool is_small = order <= kSmallEigenOrder && shape.size() <= kLargestThreadedPoint;
    if (!manifold_->has(kBuiltIn) || !(is_small || is_batched)) return 0;
    return static_cast<double>(points_.count()) * static_cast<double>(200 + 4 * shape.size() * order);
  }

  ManifoldPtr manifold_;
  const Averaging* averaging_;
  Buffer weights_;
  Buffer values_;
  Buffer caches_;
  WeightedPoints points_{};
};

}  // namespace

Problem frechet_mean(const ManifoldPtr& manifold, ConstSpan points, ConstSpan weights) {
  if (!manifold->has(kLog)) manifold->lacks(kLog);
  if (manifold->ranks() != nullptr) {
    fail(Status::kUnsupported,
         "the Frechet mean takes no manifold with distributed rows; keep whole points on each rank");
  }
  const auto mean = std::make_shared<const FrechetMean>(manifold, points, weights);
  Problem problem(manifold);
  problem.is_model = true;
  problem.scratch_size = (kGroups + 3) * padded(manifold->size()) + manifold->cache_size() + manifold->scratch_size();
  problem.riemannian_derivatives = !mean->gives_euclidean_gradient();
  // Without positive curvature, half a squared distance has a Hessian of at least I.
  if (mean->has_averaging() || manifold->has(kFlat)) problem.least_curvature = 1;
  problem.objective = [mean](Point x, double& cost, Span gradient) { return mean->evaluate(x, cost, gradient); };
  problem.start = [mean](Random& /*random*/, MutablePoint x) { mean->start(x); };
  return problem;
}

}  // namespace rmopt
