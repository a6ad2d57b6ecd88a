#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "solvers/methods/active_set/face.hpp"
#include "support/error.hpp"

namespace rmopt {
namespace {

// A whole manifold, with nothing held.
class OpenFace : public Face {
 public:
  OpenFace(const Manifold& manifold, const FaceArrays& arrays)
      : Face(manifold, arrays), is_flat_(is_euclidean_space(manifold)) {
    fill(arrays.is_free, 1);
  }

  bool has_entry_steps() const final { return is_flat_; }
  bool has_manifold_coordinates() const final { return !is_flat_; }

  double identify(Point x, double /*accuracy*/) override {
    copy(arrays_.gradient, arrays_.residual);
    return length(x, arrays_.residual);
  }

  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override {
    if (is_flat_) {
      combine(1, x.values, t, direction, y.values);
      subtract(y.values, x.values, chord);
      return true;
    }
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    manifold_.from_coordinates(x, direction, tangent);
    manifold_.to_coordinates(x, tangent, chord);
    scale(t, chord, chord);
    return manifold_.retract(x, tangent, t, y);
  }

 protected:
  double length(Point x, ConstSpan v) const {
    return is_flat_ || manifold_.has(kCoordinates) ? norm(v) : std::sqrt(inner(x, v, v));
  }

  bool is_flat_;
};

// The inside of a geodesic ball, or its edge.
class BallFace final : public OpenFace {
 public:
  BallFace(const Manifold& manifold, const FaceArrays& arrays, const Constraint& ball)
      : OpenFace(manifold, arrays),
        ball_(ball),
        center_(ball.form().center),
        radius_(ball.form().size),
        inward_(arrays.gradient.size()) {}

  double identify(Point x, double /*accuracy*/) override {
    // Logarithms on an ill-conditioned manifold keep about this many digits.
    constexpr double kNearEdge = 1e-9;
    write_logarithm(x, center_, inward_);
    const double rounding = kMembershipTolerance * manifold_.length_scale(center_);
    touches_edge_ = length(x, inward_) >= radius_ * (1 - kNearEdge) - rounding;
    is_on_edge_ = false;
    // The ball can only push inwards.
    if (touches_edge_ && (radius_ == 0 || inward_share(x, arrays_.gradient) > 0)) {
      hold_edge(x);
      return length(x, arrays_.residual);
    }
    return OpenFace::identify(x, 0);
  }

  bool hold_blocked(Point x, ConstSpan direction) override {
    if (is_on_edge_ || !touches_edge_ || !(inner(x, inward_, direction) < 0)) return false;
    hold_edge(x);
    return true;
  }

  void solve(Point x, ConstSpan g, Span out) override {
    combine(1, g, is_on_edge_ ? -inward_share(x, g) : 0, inward_, out);
    Face::solve(x, out, out);
  }

  bool is_curved() const override { return is_on_edge_; }

  void align(Point x, Span direction) override { fit_step(x, direction); }

  void fit_step(Point x, Span direction) const override {
    if (!is_on_edge_ || radius_ == 0) return;
    Scratch scratch;
    const Span easiest = scaled_inward(scratch);
    add_scaled(-inner(x, inward_, direction) / inner(x, inward_, easiest), easiest, direction);
  }

  // As if the manifold were flat, which near the edge it is.
  double reach(Point x, ConstSpan direction) const override {
    if (is_on_edge_) return kInfinity;
    const double speed = length(x, direction);
    const double approach = inner(x, inward_, direction) / speed;
    const double distance = length(x, inward_);
    const double room = std::max(radius_ - distance, 0.0) * (radius_ + distance);
    const double root = std::sqrt(approach * approach + room);
    const double step = (approach > 0 ? approach + root : room / (root - approach)) / speed;
    return step > 0 ? step : kInfinity;
  }

  double longest_step(Point x, ConstSpan direction) const override {
    return radius_ > 0 ? std::min(2 * radius_ / length(x, direction), Face::longest_step(x, direction)) : kInfinity;
  }

  // A trial too far away to have a logarithm is one to back off from.
  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override {
    try {
      if (!OpenFace::move(x, direction, t, y, chord)) return false;
      if (!is_on_edge_ && ball_.violation(y) <= 0) return true;
      if (!place_on_edge(y)) return false;
      if (is_flat_ || !is_on_edge_) write_logarithm(x, y, chord);
      return true;
    } catch (const Error& error) {
      if (error.status() != Status::kNumericalFailure) throw;
      return false;
    }
  }

  void add_force_change(Point x, Point y, Span change) const override {
    if (!is_on_edge_) return;
    Scratch scratch;
    const Span inward = scratch.vector(change.size());
    write_logarithm(y, center_, inward);
    add_scaled(-multiplier_, inward, change);
    copy(inward_, inward);
    transport_coordinates(manifold_, x, y, inward);
    add_scaled(multiplier_, inward, change);
  }

 private:
  void write_logarithm(Point x, Point y, Span out) const {
    if (is_flat_) return subtract(y.values, x.values, out);
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    manifold_.log(x, y, tangent);
    manifold_.to_coordinates(x, tangent, out);
  }

  Span scaled_inward(Scratch& scratch) const {
    const Span out = scratch.vector(inward_.size());
    for (Index i = 0; i < out.size(); ++i) out[i] = arrays_.steps[i] * inward_[i];
    return out;
  }

  // The multiple of `inward_` that is nearest to g, weighted by the steps.
  double inward_share(Point x, ConstSpan g) const {
    Scratch scratch;
    const Span easiest = scaled_inward(scratch);
    const double square = inner(x, inward_, easiest);
    return square > 0 ? inner(x, g, easiest) / square : 0;
  }

  void hold_edge(Point x) {
    is_on_edge_ = true;
    multiplier_ = inward_share(x, arrays_.gradient);
    combine(1, arrays_.gradient, -multiplier_, inward_, arrays_.residual);
    if (radius_ > 0) return;
    fill(arrays_.residual, 0);
    fill(arrays_.is_free, 0);
  }

  bool place_on_edge(MutablePoint y) const {
    Scratch scratch;
    const Span outward = scratch.vector(manifold_.size());
    manifold_.log(center_, y, outward);
    const double distance = manifold_.norm(center_, outward);
    return manifold_.exp(center_, outward, distance > 0 ? radius_ / distance : 0, y) && ball_.project(y);
  }

  const Constraint& ball_;
  Point center_;
  double radius_;
  Buffer inward_;  // The logarithm of the centre.
  double multiplier_ = 0;
  bool touches_edge_ = false;
  bool is_on_edge_ = false;  // Whether the step keeps to it.
};

}  // namespace

std::unique_ptr<Face> make_ball_face(const Manifold& manifold, const FaceArrays& arrays, const Constraint* ball) {
  if (ball == nullptr) return std::make_unique<OpenFace>(manifold, arrays);
  return std::make_unique<BallFace>(manifold, arrays, *ball);
}

}  // namespace rmopt
