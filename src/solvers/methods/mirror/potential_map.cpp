// Example 1 of Jiang, Shi and Tan: φ is the gradient of a reference, and the step that of classical mirror descent.
#include <algorithm>
#include <cmath>
#include <vector>

#include "linalg/vector.hpp"
#include "solvers/methods/mirror/mirror_map.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// An entry that underflowed would leave the domain, and so hold back the step of all the others.
constexpr double kLeastEntry = 1e-300;

// On a simplex an entry stops much sooner, where it adds nothing to any sum, so that it can come back in few steps.
constexpr double kLeastShare = kEpsilon * kEpsilon;

// The gradient of a positive, separable φ at one entry.
double dual_of(const Reference& reference, double entry) {
  double dual = 0;
  reference.gradient({&entry, 1}, {&dual, 1});
  return dual;
}

// Entries of a point that are free, or that have a fixed sum.
struct Segment {
  Index offset;
  Index size;
  double total;  // 0 if they are free.
};

// The sum that a block or the whole point must have, or 0.
double total_of(const Problem& problem, Index index) {
  if (const Constraint* set = problem.constraint_of(index)) return set->simplex_total();
  return problem.manifold->block(index).manifold->has(kSimplex) ? 1 : 0;
}

std::vector<Segment> segments_of(const Problem& problem) {
  const Manifold& manifold = *problem.manifold;
  std::vector<Segment> segments;
  for (Index index = 0; index < manifold.block_count(); ++index) {
    const Block block = manifold.block(index);
    segments.push_back({block.offset, block.manifold->size(), total_of(problem, index)});
  }
  if (std::any_of(segments.begin(), segments.end(), [](const Segment& s) { return s.total > 0; })) return segments;
  return {{0, manifold.size(), total_of(problem, kWholePoint)}};
}

// Writes the y with ∇φ(y) = dual + shift and the sum `total`, for a shift between 0 and `high`. The logarithm of the
// sum rises with the shift, and for entropy at the rate 1, so that the first secant step is exact.
bool invert_on_simplex(const Reference& reference, ConstSpan dual, double high, double total, Span y) {
  constexpr int kMaxSteps = 200;
  const double least = dual_of(reference, kLeastShare * total);
  const auto excess_at = [&](double shift) {
    Scratch scratch;
    const Span shifted = scratch.vector(dual.size());
    for (Index i = 0; i < dual.size(); ++i) shifted[i] = std::max(dual[i] + shift, least);
    return reference.inverse_gradient(shifted, y) ? std::log(absolute_sum(y) / total) : kInfinity;
  };
  double low = 0;
  double shift = 0;
  double excess = excess_at(0);
  double rate = 1;
  for (int k = 0; k < kMaxSteps && std::abs(excess) > 32 * kEpsilon; ++k) {
    (excess < 0 ? low : high) = shift;
    double next = shift - excess / rate;
    if (!(low < next && next < high) || k % 8 == 7) next = (low + high) / 2;
    if (next == shift) break;
    const double next_excess = excess_at(next);
    rate = (next_excess - excess) / (next - shift);
    shift = next;
    excess = next_excess;
  }
  if (!(std::abs(excess) < 1e-6)) return false;
  scale(std::exp(-excess), y, y);
  return true;
}

class PotentialCurve final : public MirrorCurve {
 public:
  PotentialCurve(const Problem& problem, ReferencePtr reference)
      : MirrorCurve(*problem.manifold),
        reference_(std::move(reference)),
        least_dual_(reference_->is_positive_and_separable() ? dual_of(*reference_, kLeastEntry) : -kInfinity),
        segments_(segments_of(problem)),
        dual_point_(manifold_.size()),
        gradient_(manifold_.size()) {}

  bool has_velocity() const override { return false; }

  // In the metric of the potential's Hessian, Dφ takes the Riemannian gradient to the Euclidean one.
  void aim(const Origin& x, Index /*iteration*/, Span /*velocity*/) override {
    if (!reference_->contains(x.point.values)) {
      fail(Status::kInvalidArgument, "the point is outside the domain of the mirror map's ", reference_->name(),
           " potential: ", reference_->why_outside(x.point.values));
    }
    reference_->gradient(x.point.values, dual_point_);
    copy(x.euclidean_gradient, gradient_);
    // A simplex does not feel a constant in the gradient, which would drown the slope in rounding.
    for (const auto& [offset, size, total] : segments_) {
      if (total == 0) continue;
      const double mean = dot(x.point.values.part(offset, size), gradient_.part(offset, size)) / total;
      const double noticeable = dual_of(*reference_, kEpsilon * total);
      for (Index i = offset; i < offset + size; ++i) {
        gradient_[i] -= mean;
        // An entry that should grow does so from the size of a rounding error, below which no search would see it.
        if (gradient_[i] < 0) dual_point_[i] = std::max(dual_point_[i], noticeable);
      }
    }
  }

  bool reach(const Origin& /*x*/, double t, MutablePoint y) override {
    for (const Segment& segment : segments_) {
      if (!reach_on(segment, t, y.values.part(segment.offset, segment.size))) return false;
    }
    // The domain of the reference may be larger than an open manifold.
    return all_finite(y.values) && manifold_.prepare(y) &&
           (!manifold_.has(kNearestPoint) || manifold_.infeasibility(y.values) < kInfinity);
  }

  double slope(const Origin& /*x*/, ConstSpan tangent) const override { return dot(gradient_, tangent); }

  Secant secant(const Iterate& x, ConstSpan direction, const Iterate& next) const override {
    Scratch scratch;
    const Span y = scratch.vector(manifold_.size());
    subtract(next.euclidean_gradient, x.euclidean_gradient, y);
    const double t = next.step_size;
    return {t * t * squared_norm(direction), t * dot(direction, y), squared_norm(y)};
  }

 private:
  bool reach_on(const Segment& segment, double t, Span y) const {
    const ConstSpan from = dual_point_.part(segment.offset, segment.size);
    const ConstSpan gradient = gradient_.part(segment.offset, segment.size);
    Scratch scratch;
    const Span dual = scratch.vector(segment.size);
    if (segment.total > 0) {
      // With no shift every entry falls, and with the whole range of the step every entry rises.
      const auto [least, most] = std::minmax_element(gradient.begin(), gradient.end());
      for (Index i = 0; i < segment.size; ++i) dual[i] = from[i] - t * (gradient[i] - *least);
      return invert_on_simplex(*reference_, dual, t * (*most - *least), segment.total, y);
    }
    combine(1, from, -t, gradient, dual);
    for (double& entry : dual) entry = std::max(entry, least_dual_);
    return reference_->inverse_gradient(dual, y);
  }

  ReferencePtr reference_;
  double least_dual_;
  std::vector<Segment> segments_;
  Buffer dual_point_;
  Buffer gradient_;
};

class PotentialMap final : public MirrorMap {
 public:
  explicit PotentialMap(ReferencePtr reference) : reference_(std::move(reference)) {}

  std::string misfit(const Problem& problem) const override {
    const Manifold& manifold = *problem.manifold;
    const std::string subject = text("the ", reference_->name(), " potential ");
    const bool fits_simplex = reference_->is_positive_and_separable();
    if (manifold.ranks() != nullptr) return subject + "cannot work on distributed rows";
    for (Index index = 0; index < manifold.block_count(); ++index) {
      const Manifold& factor = *manifold.block(index).manifold;
      if (factor.has(kOpen | kUniquePoints) || (fits_simplex && factor.has(kSimplex))) continue;
      return text(subject, "needs a Euclidean space", fits_simplex ? ", a simplex" : "",
                  " or an open set of arrays, unlike ", factor.name());
    }
    for (const ConstraintEntry& entry : problem.constraints) {
      if (fits_simplex && entry.set->simplex_total() > 0) continue;
      return text(subject, "cannot keep to the ", entry.set->name(), " constraint, as the logarithm map can");
    }
    if (problem.riemannian_derivatives && !manifold.has(kEuclideanMetric)) {
      return subject + "needs Euclidean gradients, and the problem's are Riemannian";
    }
    return "";
  }

  bool keeps_to_constraints() const override { return true; }
  ReferencePtr potential() const override { return reference_; }

  std::unique_ptr<MirrorCurve> curve(Objective& objective) const override {
    return std::make_unique<PotentialCurve>(objective.problem(), reference_);
  }

 private:
  ReferencePtr reference_;
};

}  // namespace

MirrorMapPtr potential_map(ReferencePtr reference) {
  if (reference->has_inverse_gradient()) return std::make_shared<PotentialMap>(std::move(reference));
  fail(Status::kUnsupported, "a mirror map needs the inverse of the gradient of the ", reference->name(),
       " reference, which has none; give it one, or use the algorithm bregman");
}

}  // namespace rmopt
