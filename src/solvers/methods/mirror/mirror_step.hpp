#pragma once

#include "solvers/methods/mirror/mirror_map.hpp"
#include "solvers/steps/line_search.hpp"

namespace rmopt {

/// One step of Algorithm 1 of Jiang, Shi and Tan: a mirror curve, held within the radius and the constraints. It is
/// what the deterministic and stochastic methods share.
class MirrorStep {
 public:
  /// "radius".
  static Options options();

  /// Follows the problem's mirror map.
  MirrorStep(Objective& objective, const Settings& settings);
  /// Follows a curve that knows nothing of constraints.
  MirrorStep(Objective& objective, const Settings& settings, std::unique_ptr<MirrorCurve> curve);

  /// What x refers to must stay as it is until the step has been taken.
  void aim(const Origin& x, Index iteration);
  bool aim_without_noise();

  /// Writes the point at step t, which it first shortens to fit the radius. False if there is no such point.
  [[nodiscard]] bool take(double& t, MutablePoint y);

  /// Searches the curve, from a first step t back.
  [[nodiscard]] bool search(LineSearch& search, const Iterate& x, double t, Iterate& next);

  /// The secant of the step that `search` took, in a form whose estimates go into `step_for`.
  Secant secant(const Iterate& x, const Iterate& next) const;

  /// The step along the curve that matches a gradient step of this size on a cost of uniform curvature. A curve with no
  /// velocity keeps its own unit.
  double step_for(double gradient_step) const;

  /// The same for any curve, at the price of a short trial step if it has no velocity.
  double measured_step_for(double gradient_step);

  /// The norm of the gradient in x or, under constraints, of its part that they do not block.
  double stationarity(const Iterate& x) const;

  /// False at a point of a simplex whose gradient is small only because an entry that should grow is all but zero.
  bool confirm(const Iterate& x, double threshold) const;

 private:
  bool is_bent() const { return projects_ || !curve_->has_velocity(); }
  bool reach(double t, MutablePoint y);
  bool project(MutablePoint y) const;
  void displacement(Point x, Point y, Span v) const;
  void follow_chord(double t, Point y);
  void follow_velocity();

  const Objective& objective_;
  const Manifold& manifold_;
  double radius_;
  std::unique_ptr<MirrorCurve> curve_;
  bool projects_;
  Origin x_;
  Buffer velocity_;
  Buffer chord_;
  Path path_;
};

}  // namespace rmopt
