#include "problem/difference_gradient.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "manifolds/factors.hpp"
#include "manifolds/point_storage.hpp"
#include "parts/box.hpp"
#include "problem/precision.hpp"
#include "support/arguments.hpp"

namespace rmopt {
namespace {

// An entry that shrinks towards 0 keeps this part of its first step, unless the cost asks for less.
constexpr double kFloorOfStep = 1e-2;
// A step grows until the cost changes by this many of its roundings, but not beyond this part of the entry or of 1.
constexpr double kResolved = 1e3;
constexpr double kLongestStep = 0.1;
// A second difference above this part of the cost is checked against that of a shorter step, and must agree so well.
constexpr double kLargeBend = 1e-6;
constexpr double kAgreement = 0.05;
// The step then shrinks until the two would agree to this, which is about the relative error of the slope.
constexpr double kWantedAgreement = 1e-7;
// In roundings of the entry.
constexpr double kShortestStep = 1e3;
constexpr double kStepFactor = 10;
constexpr int kMaxChanges = 16;

}  // namespace

// The cost along one entry. On a curved factor that is the curve of the entry's projection, at unit speed.
class DifferenceGradient::Line {
 public:
  Line(const Block& block, Point x, MutablePoint y, Span tangent, bool is_straight, double cost, Cost cost_at)
      : manifold_(*block.manifold),
        x_(block.of(x)),
        y_(block.of(y)),
        whole_(y),
        tangent_(block.of(tangent)),
        is_straight_(is_straight),
        cost_(cost),
        cost_at_(cost_at) {}

  /// False if the entry cannot move.
  bool choose(Index i, double lower, double upper) {
    i_ = i;
    below_ = x_.values[i] - lower;
    above_ = upper - x_.values[i];
    if (is_straight_) return upper > lower;
    fill(tangent_, 0);
    tangent_[i] = 1;
    manifold_.project(x_, tangent_, tangent_);
    speed_ = manifold_.has(kFlat) ? tangent_[i] : manifold_.norm(x_, tangent_);
    return speed_ > 0 && norm(tangent_) > kShortestStep * kEpsilon && upper > lower;
  }

  double cost() const { return cost_; }
  double speed() const { return speed_; }
  double size() const {
    return is_straight_ || manifold_.has(kFlat) ? std::abs(x_.values[i_]) : manifold_.length_scale(x_);
  }

  Parabola fit(double h) {
    h = std::min(h, std::max(below_, above_) / 2);
    // A step that the entry can hold exactly.
    if (is_straight_) h = (std::abs(x_.values[i_]) + h) - std::abs(x_.values[i_]);
    const double ahead = h <= above_ ? at(h) : kNaN;
    const double behind = h <= below_ ? at(-h) : kNaN;
    if (!std::isnan(ahead + behind)) return {(ahead - behind) / (2 * h), ahead + behind};
    const double t = std::isnan(ahead) ? -h : h;
    const double near = std::isnan(ahead) ? behind : ahead;
    if (std::isnan(near) || 2 * h > (t > 0 ? above_ : below_)) return {};
    const double far = at(2 * t);
    return {(4 * near - far) / (2 * t), far - 2 * near};
  }

  void restore() { is_straight_ ? void(y_.values[i_] = x_.values[i_]) : copy(x_, y_); }

 private:
  // The change of the cost.
  double at(double t) {
    if (is_straight_) {
      y_.values[i_] = x_.values[i_] + t;
    } else if (!manifold_.retract(x_, tangent_, t / speed_, y_)) {
      return kNaN;
    }
    const double change = cost_at_(whole_) - cost_;
    return std::isfinite(change) ? change : kNaN;
  }

  const Manifold& manifold_;
  Point x_;
  MutablePoint y_;
  Point whole_;
  Span tangent_;
  bool is_straight_;
  double cost_;
  Cost cost_at_;
  Index i_ = 0;
  double below_ = kInfinity;
  double above_ = kInfinity;
  double speed_ = 1;
};

DifferenceGradient::DifferenceGradient(const Problem& problem) : problem_(problem) {
  require_memory("the steps of the differences", 3 * static_cast<double>(problem.manifold->size()));
  entries_.resize(problem.manifold->size());
}

void DifferenceGradient::reset() {
  std::ranges::fill(entries_, Entry{});
  is_single_ = true;
  has_all_digits_ = false;
}

double DifferenceGradient::precision() const {
  return std::max(std::cbrt(cost_precision()) * longest_step_, cost_precision());
}

void DifferenceGradient::observe(double cost) {
  if (!std::isfinite(cost)) return;
  const Digits digits = digits_of({&cost, 1});
  is_single_ = is_single_ && digits != Digits::kDouble;
  has_all_digits_ = has_all_digits_ || digits == Digits::kSingle;
}

void DifferenceGradient::find(Point x, double cost, Cost cost_at, Span gradient) {
  const Manifold& manifold = *problem_.manifold;
  Scratch scratch;
  const MutablePoint y = scratch_point(scratch, manifold);
  const Span tangent = scratch.vector(manifold.size());
  const Span lower = scratch.vector(manifold.size());
  const Span upper = scratch.vector(manifold.size());
  copy(x, y);
  fill(lower, -kInfinity);
  fill(upper, kInfinity);
  for (const ConstraintEntry& entry : problem_.constraints) {
    const Box* box = entry.set->form().box;
    for (Index i = 0; box != nullptr && i < entry.block.manifold->size(); ++i) {
      lower[entry.block.offset + i] = box->lower(i);
      upper[entry.block.offset + i] = box->upper(i);
    }
  }
  observe(cost);
  const auto observed_cost_at = [&](Point point) {
    const double value = cost_at(point);
    observe(value);
    return value;
  };
  resolution_ = longest_step_ = 0;
  for_each_factor({&manifold}, [&](const Block& block) {
    // Converting a Hessian takes the part of the gradient that points off the manifold too.
    const bool is_straight = block.manifold->has(kOpen | kEuclideanMetric) || problem_.hessian;
    Line line(block, x, y, tangent, is_straight, cost, observed_cost_at);
    for (Index i = block.offset; i < block.offset + block.manifold->size(); ++i) {
      gradient[i] =
          line.choose(i - block.offset, lower[i], upper[i]) ? slope_along(line, entries_[i]) * line.speed() : 0;
      line.restore();
    }
  });
}

double DifferenceGradient::slope_along(Line& line, Entry& entry) {
  const double size = line.size();
  const double usual = std::cbrt(cost_precision());
  if (std::isnan(entry.shortest)) entry.shortest = usual * (size > 0 ? kFloorOfStep * size : 1);
  const double shortest = kShortestStep * kEpsilon * size;
  const double widest = kLongestStep * std::max(size, 1.0);
  const double longest = std::min(widest, entry.longest);
  double h = std::max(std::min(std::max(usual * size, entry.shortest), longest), shortest);
  Parabola fit = line.fit(h);

  const double rounding = cost_precision() * std::abs(line.cost());
  const auto is_lost = [&] { return std::abs(fit.bend) + std::abs(fit.slope) * h / kResolved <= kResolved * rounding; };
  for (int k = 0; k < kMaxChanges && is_lost() && h < longest; ++k) {
    const Parabola longer = line.fit(std::min(kStepFactor * h, longest));
    if (std::isnan(longer.slope)) break;
    fit = longer;
    entry.shortest = h = std::min(kStepFactor * h, longest);
  }

  const double large = std::max(
      {kLargeBend * std::abs(line.cost()), entry.trusted_bend, kStepFactor * kStepFactor * kResolved * rounding});
  for (int k = 0; k < kMaxChanges && !(std::abs(fit.bend) <= large) && h > kStepFactor * shortest; ++k) {
    const Parabola shorter = line.fit(h / kStepFactor);
    const double mismatch = std::abs(shorter.bend * kStepFactor * kStepFactor / fit.bend - 1);
    if (mismatch <= kWantedAgreement) {
      entry.trusted_bend = kStepFactor * std::abs(fit.bend);
      break;
    }
    h = std::max(mismatch <= kAgreement ? h * std::sqrt(kWantedAgreement / mismatch) : h / kStepFactor, shortest);
    fit = mismatch <= kAgreement ? line.fit(h) : shorter;
    entry.longest = h;
    if (mismatch > kAgreement || std::isnan(mismatch)) continue;
    entry.trusted_bend = kStepFactor * std::abs(fit.bend);
    break;
  }
  // A cost with few digits is a staircase, which is flat over any step that is short enough to pass for a parabola.
  if (fit.slope == 0 && fit.bend == 0 && h < widest) {
    if (const Parabola wide = line.fit(widest); 2 * std::abs(wide.slope) * widest > wide.bend && wide.slope != 0) {
      entry = {.shortest = widest, .trusted_bend = kInfinity};
      fit = wide;
      h = widest;
    }
  }
  longest_step_ = std::max(longest_step_, h / std::max(size, h / usual));
  if (fit.bend != 0 && std::abs(fit.slope) * h <= std::abs(fit.bend)) {
    resolution_ = std::max(resolution_, rounding / std::abs(fit.bend) * h / std::max(size, h / usual));
  }
  return fit.slope;
}

}  // namespace rmopt
