#include <algorithm>
#include <cmath>

#include "solvers/methods/active_set/pattern_face.hpp"
#include "solvers/steps/prox/normal_newton.hpp"

namespace rmopt {
namespace {

// Where two columns overlap only in tiny entries, their orthogonality bends the face so sharply that to follow it would
// spoil a direction. Overlaps whose square is below this are left to the next proximal step.
constexpr double kLeastDamping = 1e-5;

// How far a direction may be from a tangent, as a part of its length, where conjugate gradients have to align it.
constexpr double kAlignmentAccuracy = 1e-4;

// The proximal step from an offset, in the metric of the steps. Its input is minus the gradient.
class ScaledResponse final : public ProxResponse {
 public:
  ScaledResponse(const SparseNorm& norm, ConstSpan offset, ConstSpan steps, Span target)
      : norm_(norm), offset_(offset), steps_(steps), target_(target) {}

  void respond(ConstSpan input, Span step) override { norm_.prox_step(offset_, input, steps_, step, target_); }
  void differentiate(ConstSpan u, Span out) const override { norm_.solve_free(target_, steps_, u, out); }
  void write_slopes(Span out) const override { norm_.write_free_steps(target_, steps_, out); }
  ConstSpan free_slopes() const override { return steps_; }

 private:
  const SparseNorm& norm_;
  ConstSpan offset_;
  ConstSpan steps_;
  Span target_;
};

// The face is where the pattern meets the manifold, and the proximal step is that of TangentProx with a step for each
// entry. A retraction leaves the pattern by the square of the step, and the next step lands on it again.
class CurvedPatternFace final : public PatternFace {
 public:
  CurvedPatternFace(const Manifold& manifold, const FaceArrays& arrays, const Term& term)
      : PatternFace(manifold, arrays, term),
        newton_(manifold, norm_->is_entrywise() ? NormalNewton::Slopes::kAll : NormalNewton::Slopes::kGuess),
        force_(norm_->force()),
        tangent_force_(manifold.size()) {}

  // Elsewhere nothing would precondition the solves for the normal.
  bool has_entry_steps() const override { return manifold_.has(kOrthonormalColumns) && !manifold_.shape().is_complex; }

  void reset() override {
    fill(multiplier_, 0);
    newton_.reset();
  }

  // The stationarity is the norm of a subgradient at the target, whatever the error of the solve.
  double identify(Point x, double accuracy) override {
    // A longer step would flatten the whole point, and the residual would say nothing.
    const double longest = manifold_.length_scale(x) / force_;
    for (double& step : arrays_.steps) step = std::min(step, longest);
    if (!std::isfinite(norm(multiplier_))) reset();

    Scratch scratch;
    const ConstSpan offset = norm_->offset_of(x.values, scratch.vector(manifold_.size()));
    const Span pull = scratch.vector(manifold_.size());
    const Span step = scratch.vector(manifold_.size());
    const Span normal = scratch.vector(newton_.normals().size());
    newton_.normals().coordinates(x, multiplier_, normal);
    scale(-1, arrays_.gradient, pull);
    newton_.normals().add(x, pull, normal, pull);
    make_tangent(x, offset, pull, step, normal, accuracy);
    adopt_step(offset, pull, step);
    newton_.factorise(x, response(), kLeastDamping);
    manifold_.project(x, multiplier_, tangent_force_);
    stray_cost_ = norm_->excess_over(offset, target_, multiplier_);
    subtract(multiplier_, pull, pull);
    return norm(pull);
  }

  void report(Point /*x*/, Span prox_point, Span multiplier) const override {
    norm_->point_of(target_, prox_point);
    copy(multiplier_, multiplier);
  }

  // To hold more entries would take another factorisation, and a point never lands on a kink exactly.
  bool hold_blocked(Point /*x*/, ConstSpan /*direction*/) override { return false; }
  double reach(Point /*x*/, ConstSpan /*direction*/) const override { return kInfinity; }

  void solve(Point x, ConstSpan g, Span out) override {
    PatternFace::solve(x, g, out);
    align(x, out);
  }

  void align(Point x, Span direction) override {
    const NormalSpace& normals = newton_.normals();
    Scratch scratch;
    const Span excess = scratch.vector(normals.size());
    const Span normal = scratch.vector(normals.size());
    const Span change = scratch.vector(direction.size());
    normals.coordinates(x, direction, excess);
    newton_.solve_linear(x, response(), kLeastDamping, kAlignmentAccuracy, excess, normal);
    normals.add(x, {}, normal, change);
    PatternFace::solve(x, change, change);
    subtract(direction, change, direction);
  }

  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override {
    Scratch scratch;
    const Span tangent = scratch.vector(manifold_.size());
    if (!PatternFace::move(x, direction, t, {chord, {}}, tangent)) return false;
    if (!manifold_.has(kLooseRetraction)) manifold_.project(x, tangent, tangent);
    if (!manifold_.retract(x, tangent, 1, y)) return false;
    subtract(y.values, x.values, chord);
    return true;
  }

  double stray_rise(Point y) const override {
    Scratch scratch;
    return norm_->excess_over(norm_->offset_of(y.values, scratch.vector(manifold_.size())), target_, multiplier_) -
           stray_cost_;
  }

  void add_force_change(Point /*x*/, Point y, Span change) const override {
    Scratch scratch;
    const Span force = scratch.vector(manifold_.size());
    manifold_.project(y, multiplier_, force);
    subtract(force, tangent_force_, force);
    add_scaled(1, force, change);
  }

  void add_force(Span euclidean_gradient) const override { add_scaled(1, multiplier_, euclidean_gradient); }

  Index scratch_size() const override { return 20 * padded(manifold_.size()) + newton_.scratch_size(); }

 private:
  ScaledResponse response(ConstSpan offset = {}) { return {*norm_, offset, arrays_.steps, target_}; }

  // Adds to the pull the normal that makes its proximal step a tangent. The error is held against the shortest of the
  // steps, since a retraction may put it in any entry.
  void make_tangent(Point x, ConstSpan offset, Span pull, Span step, Span excess, double accuracy) {
    const ConstSpan steps = arrays_.steps;
    for (Index i = 0; i < step.size(); ++i) step[i] = steps[i] * pull[i];
    const double reach = norm(step);
    ScaledResponse prox = response(offset);
    prox.respond(pull, step);
    double shortest = kInfinity;
    double longest = 0;
    for (const double entry : steps) {
      shortest = std::min(shortest, entry);
      longest = std::max(longest, entry);
    }
    const double share = accuracy * std::sqrt(shortest / longest);
    const auto allowed_error = [&] { return share * norm(step); };
    newton_.solve({x, prox, pull, step, excess, reach, 2 * kEpsilon * reach, allowed_error});
  }

  NormalNewton newton_;
  double force_;
  Buffer tangent_force_;   // The tangent part of the multiplier.
  double stray_cost_ = 0;  // What the term charges x for being off the pattern.
};

}  // namespace

std::unique_ptr<Face> make_curved_pattern_face(const Manifold& manifold, const FaceArrays& arrays, const Term& term) {
  return std::make_unique<CurvedPatternFace>(manifold, arrays, term);
}

}  // namespace rmopt
