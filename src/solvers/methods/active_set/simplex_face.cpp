#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/active_set/face.hpp"

namespace rmopt {
namespace {

// A face of a simplex or of an ℓ1 ball. The surface of the ball is a simplex in the entries times their signs.
class SimplexFace final : public Face {
 public:
  SimplexFace(const Manifold& manifold, const FaceArrays& arrays, const SetForm& set)
      : Face(manifold, arrays),
        total_(set.size),
        is_ball_(set.kind == SetForm::Kind::kL1Ball),
        signs_(manifold.size()) {
    fill(signs_, 1);
  }

  double identify(Point x, double /*accuracy*/) override {
    const auto& [gradient, steps, residual, is_free, landing] = arrays_;
    for (Index i = 0; is_ball_ && i < signs_.size(); ++i) {
      signs_[i] = std::copysign(1.0, x.values[i] != 0 ? x.values[i] : -gradient[i]);
    }
    touches_surface_ = !is_ball_ || absolute_sum(x.values) >= total_ * (1 - kMembershipTolerance);
    is_on_surface_ = touches_surface_;
    if (is_on_surface_) hold_vanishing(x);
    // The ball can only push inwards.
    if (!is_on_surface_ || (is_ball_ && total_ > 0 && !(level_ < 0))) {
      is_on_surface_ = false;
      copy(gradient, residual);
      fill(is_free, 1);
      fill(landing, 0);
      return norm(gradient);
    }
    for (Index i = 0; i < residual.size(); ++i) {
      if (x.values[i] == 0 && (signs_[i] * residual[i] > 0 || total_ == 0)) residual[i] = 0;
    }
    return norm(residual);
  }

  bool hold_blocked(Point x, ConstSpan direction) override {
    if (!is_on_surface_) {
      if (!touches_surface_ || !(growth(x, direction, 0) > 0)) return false;
      is_on_surface_ = true;
      hold_vanishing(x);
      return true;
    }
    bool has_any = false;
    for (Index i = 0; i < direction.size(); ++i) {
      if (x.values[i] != 0 || !(signs_[i] * direction[i] < 0)) continue;
      arrays_.is_free[i] = 0;
      has_any = true;
    }
    if (has_any) level_ = subtract_mean(arrays_.gradient, arrays_.residual);
    return has_any;
  }

  void solve(Point x, ConstSpan g, Span out) override {
    if (is_on_surface_) subtract_mean(g, out);
    Face::solve(x, is_on_surface_ ? out : g, out);
  }

  void align(Point /*x*/, Span direction) override {
    const double weight = is_on_surface_ ? dot(arrays_.is_free, arrays_.steps) : 0;
    if (!(weight > 0)) return;
    const double excess = dot(signs_, direction) / weight;
    for (Index i = 0; i < direction.size(); ++i) {
      direction[i] -= arrays_.is_free[i] * arrays_.steps[i] * signs_[i] * excess;
    }
  }

  double reach(Point x, ConstSpan direction) const override {
    if (!is_on_surface_) return step_to_surface(x, direction);
    double least = kInfinity;
    for (Index i = 0; i < direction.size(); ++i) {
      const double step = -x.values[i] / direction[i];
      if (step > 0) least = std::min(least, step);
    }
    return least;
  }

  // It restores the sum by a common factor. A projection would shift all entries alike, and ruin the small ones.
  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override {
    combine(1, x.values, t, direction, y.values);
    for (Index i = 0; is_on_surface_ && i < direction.size(); ++i) {
      if (signs_[i] * y.values[i] <= 4 * kEpsilon * std::abs(x.values[i])) y.values[i] = 0;
    }
    const double sum = absolute_sum(y.values);
    if (!std::isfinite(sum) || (is_on_surface_ && sum == 0)) return false;
    if (is_on_surface_ || sum > total_) scale(total_ / sum, y.values, y.values);
    subtract(y.values, x.values, chord);
    return true;
  }

 private:
  // Subtracts from g the multiple of the signs that is nearest on the free entries, weighted by their steps, and
  // returns it. The entry with the longest step goes first, since that step would magnify the rounding in its
  // remainder.
  double subtract_mean(ConstSpan g, Span out) const {
    const auto weight = [&](Index i) { return arrays_.is_free[i] * arrays_.steps[i]; };
    Index pivot = 0;
    for (Index i = 1; i < g.size(); ++i) pivot = weight(i) > weight(pivot) ? i : pivot;
    const double base = signs_[pivot] * g[pivot];
    combine(1, g, -base, signs_, out);
    double sum = 0;
    for (Index i = 0; i < g.size(); ++i) sum += weight(i) * signs_[i] * out[i];
    const double rest = sum != 0 ? sum / dot(arrays_.is_free, arrays_.steps) : 0;
    add_scaled(-rest, signs_, out);
    return base + rest;
  }

  // Michelot's method for the projected gradient step: hold the entries that the step on the others takes to 0, until
  // there are no more.
  void hold_vanishing(Point x) {
    const auto& [gradient, steps, residual, is_free, landing] = arrays_;
    fill(is_free, total_ > 0 ? 1 : 0);
    fill(landing, 0);
    double released = 0;
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      level_ = subtract_mean(gradient, residual);
      const double share = released / dot(is_free, steps);
      for (Index i = 0; i < residual.size(); ++i) {
        const double size = std::abs(x.values[i]);
        if (is_free[i] == 0 || !(size < steps[i] * (signs_[i] * residual[i] - share))) continue;
        is_free[i] = 0;
        landing[i] = -x.values[i];
        released += size;
        has_changed = true;
      }
    }
  }

  // The slope of the ℓ1 norm along a direction, just after step t.
  static double growth(Point x, ConstSpan direction, double t) {
    double slope = 0;
    for (Index i = 0; i < direction.size(); ++i) {
      const double entry = x.values[i] + t * direction[i];
      slope += std::copysign(1.0, entry != 0 ? entry : direction[i]) * direction[i];
    }
    return slope;
  }

  // The norm is convex and piecewise linear along the direction, so Newton's method from outside ends at the surface.
  double step_to_surface(Point x, ConstSpan direction) const {
    constexpr int kMaxNewtonSteps = 50;
    Scratch scratch;
    const Span y = scratch.vector(direction.size());
    double t = 2 * total_ / absolute_sum(direction);
    for (int count = 0; count < kMaxNewtonSteps && std::isfinite(t); ++count) {
      combine(1, x.values, t, direction, y);
      const double excess = absolute_sum(y) - total_;
      if (!(excess > kMembershipTolerance * total_)) break;
      t -= excess / growth(x, direction, t);
    }
    return t > 0 ? t : kInfinity;
  }

  double total_;
  bool is_ball_;
  Buffer signs_;
  bool touches_surface_ = true;
  bool is_on_surface_ = true;  // Whether the step keeps to it.
  double level_ = 0;           // Of the gradient times the signs, over the free entries.
};

}  // namespace

std::unique_ptr<Face> make_simplex_face(const Manifold& manifold, const FaceArrays& arrays, const SetForm& set) {
  return std::make_unique<SimplexFace>(manifold, arrays, set);
}

}  // namespace rmopt
