#pragma once

#include "parts/terms/sparse_norm.hpp"
#include "solvers/methods/active_set/face.hpp"

namespace rmopt {

/// The pattern of zeros of a term on a Euclidean space.
class PatternFace : public Face {
 public:
  PatternFace(const Manifold& manifold, const FaceArrays& arrays, const Term& term);

  double identify(Point x, double accuracy) override;
  bool hold_blocked(Point x, ConstSpan direction) override;
  void solve(Point x, ConstSpan g, Span out) override;
  bool is_curved() const override { return norm_->has_curvature(); }
  void add_curvature(ConstSpan direction, Span out) const override { norm_->add_hessian(target_, direction, out); }
  double reach(Point x, ConstSpan direction) const override;
  bool move(Point x, ConstSpan direction, double t, MutablePoint y, Span chord) override;
  void report(Point x, Span prox_point, Span multiplier) const override;

 protected:
  /// Fills the arrays, after a proximal gradient step from `offset` with this `pull` has written the target.
  void adopt_step(ConstSpan offset, ConstSpan pull, ConstSpan step);

  std::unique_ptr<SparseNorm> norm_;
  Buffer target_;      // The offset at which the proximal gradient step ends.
  Buffer multiplier_;  // A subgradient there.

 private:
  Span steps_to_kinks(Scratch& scratch, Point x, ConstSpan direction) const;
};

/// The same on a curved manifold with the Euclidean metric.
std::unique_ptr<Face> make_curved_pattern_face(const Manifold& manifold, const FaceArrays& arrays, const Term& term);

}  // namespace rmopt
