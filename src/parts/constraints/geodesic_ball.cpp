#include <algorithm>
#include <cmath>
#include <utility>

#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "parts/constraints/linear_form.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

namespace rmopt {
namespace {

class GeodesicBall final : public Constraint {
 public:
  GeodesicBall(ConstSpan center, double radius) : given_(center), radius_(radius) {}

  GeodesicBall(ConstSpan center, double radius, ManifoldPtr manifold)
      : given_(center), radius_(radius), manifold_(std::move(manifold)), center_(*manifold_) {
    import_point(*manifold_, "the ball's center", center, center_.writable());
    size_ = std::max(radius, manifold_->length_scale(center_));
    is_convex_ = manifold_->has(kFlat) || diameter_is_shortest();
  }

  std::string name() const override { return "ball"; }
  SetForm form() const override { return {.kind = SetForm::Kind::kBall, .size = radius_, .center = center_}; }

  ConstraintPtr on(const ManifoldPtr& manifold) const override {
    if (!manifold->has(kLog)) manifold->lacks(kLog);
    if (!manifold->has(kExp)) manifold->lacks(kExp);
    return std::make_shared<GeodesicBall>(given_, radius_, manifold);
  }

  double violation(Point x) const override {
    const double excess = manifold_->distance(center_, x) - radius_;
    return excess <= 0 ? 0 : excess / (size_ > 0 ? size_ : 1);
  }

  bool has_projection() const override { return true; }

  bool project(MutablePoint x) const override {
    if (violation(x) == 0) return true;
    Scratch scratch;
    const Span v = scratch.vector(manifold_->size());
    manifold_->log(center_, x, v);
    return reach_edge(v, x);
  }

  bool has_linear_oracle() const override { return is_convex_; }

  bool linear_oracle(Point x, ConstSpan g, MutablePoint y) const override {
    Scratch scratch;
    const LinearForm form(*manifold_, x, g, scratch);
    const Span v = scratch.vector(manifold_->size());
    form.gradient(center_, v);
    scale(-1, v, v);
    if (!reach_edge(v, y)) copy(x, y);
    if (!manifold_->has(kFlat) && radius_ > 0 && norm(v) > 0) descend_along_edge(form, y);
    return true;
  }

 private:
  // A ball that wraps round a compact manifold is not convex, and its edge need not hold the oracle's answer.
  bool diameter_is_shortest() const {
    if (manifold_->dimension() == 0) return false;
    Scratch scratch;
    const Span v = scratch.vector(manifold_->size());
    const MutablePoint one_end = scratch_point(scratch, *manifold_);
    const MutablePoint other_end = scratch_point(scratch, *manifold_);
    Random random(0, kProbeStream);
    manifold_->random_tangent(random, center_, v);
    return manifold_->exp(center_, v, radius_, one_end) && manifold_->exp(center_, v, -radius_, other_end) &&
           manifold_->distance(one_end, other_end) >= 2 * radius_ - 1e-6 * size_;
  }

  // Where the geodesic from the centre along v leaves the ball. If rounding puts that outside, a point just before.
  bool reach_edge(ConstSpan v, MutablePoint y) const {
    const double length = manifold_->norm(center_, v);
    double reach = length == 0 ? 0 : radius_;
    for (double caution = 1; reach > 0; caution *= 2) {
      if (!manifold_->exp(center_, v, reach / length, y)) return false;
      const double outside = violation(y);
      if (outside <= 0.1 * kMembershipTolerance) return true;
      reach -= caution * outside * size_;
    }
    copy(center_, y);
    return true;
  }

  // The part of the form's gradient that lies along the edge, and its norm relative to the whole.
  double edge_gradient(const LinearForm& form, Point y, Span out) const {
    Scratch scratch;
    const Span inward = scratch.vector(manifold_->size());
    form.gradient(y, out);
    const double whole = manifold_->norm(y, out);
    manifold_->log(y, center_, inward);
    add_scaled(-manifold_->inner(y, out, inward) / manifold_->inner(y, inward, inward), inward, out);
    return manifold_->norm(y, out) / whole;
  }

  // The form has no critical point inside a convex ball. On the edge, secant steps find its minimum in a few
  // iterations, since the edge curves about equally in all directions.
  void descend_along_edge(const LinearForm& form, MutablePoint y) const {
    const Manifold& manifold = *manifold_;
    Scratch scratch;
    const MutablePoint trial = scratch_point(scratch, manifold);
    const Span slope = scratch.vector(manifold.size());
    const Span carried = scratch.vector(manifold.size());
    double value = form.value(y);
    double tilt = edge_gradient(form, y, slope);
    double step = std::min(radius_, manifold.length_scale(y));
    for (int k = 0; k < 60 && tilt > 1e-9 && step * tilt > kEpsilon * size_; ++k) {
      const bool moved = manifold.exp(y, slope, -step, trial);
      if (moved) manifold.log(center_, trial, carried);
      const double lower = moved && reach_edge(carried, trial) ? form.value(trial) : kInfinity;
      if (!(lower <= value + 16 * kEpsilon * size_)) {
        step /= 4;
        continue;
      }
      manifold.transport(y, trial, slope, carried);
      copy(trial, y);
      value = lower;
      tilt = edge_gradient(form, y, slope);
      const double kept = manifold.inner(y, slope, carried) / manifold.inner(y, carried, carried);
      step /= kept < 0.75 ? 1 - kept : 0.25;
    }
  }

  Buffer given_;
  double radius_;
  ManifoldPtr manifold_;
  PointBuffer center_;
  double size_ = 0;
  bool is_convex_ = false;
};

}  // namespace

ConstraintPtr ball_constraint(ConstSpan center, double radius) {
  require(!(radius < 0), "the ball is empty: its radius is ", radius, ", and must be at least 0");
  positive_size("the size of the ball's center", center.size());
  require_finite("center", center);
  return std::make_shared<GeodesicBall>(center, nonnegative_number("the ball's radius", radius));
}

}  // namespace rmopt
