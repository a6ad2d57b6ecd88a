#pragma once

#include "solvers/methods/active_set/faces.hpp"

namespace rmopt {

/// A Wolfe search along a path that bends at the boundary of the faces.
///
/// LineSearch takes slopes along one fixed direction, from the gradient of f. Here they are those of the residual along
/// the chord to each trial, which leaves out the entries that have stopped and the forces that cancel. As there, slopes
/// decide where the cost differs only by rounding.
///
/// On a curved manifold a step strays from a term's zeros by its square. The term charges for that at once, and could
/// refuse every long step (the Maratos effect), although the next step undoes it. So the search excuses the charge, as
/// long as the cost stays below the highest of the last few, which keeps convergence (Grippo, Lampariello and Lucidi).
class FaceSearch {
 public:
  FaceSearch(Objective& objective, Faces& faces);

  /// Forgets the costs of earlier iterates, but for one that is at least as high as the present one.
  void reset(double cost) { costs_.fill(cost); }

  /// Searches from x, to which the faces refer. Leaves the accepted point in `next`, evaluated and with its step_size,
  /// or returns false.
  [[nodiscard]] bool search(const Iterate& x, ConstSpan direction, Iterate& next);

  // From x to the accepted point.
  Span chord() { return chord_; }
  /// As Faces::write_change gives it.
  ConstSpan change() const { return change_; }
  /// The product of the two.
  double smooth_curvature() const { return low_.smooth_curvature; }
  /// That, plus the curvature of the terms along the chord.
  double curvature() const { return low_.curvature; }

 private:
  struct Trial {
    double step = 0;
    double rise = kInfinity;  // Of the cost; infinite where it has no value.
    double promise = 0;       // The residual at x times the chord.
    double smooth_curvature = 0;
    double curvature = 0;

    double first_slope() const { return promise / step; }
    double last_slope() const { return (promise + curvature) / step; }
  };

  void evaluate(const Iterate& x, Iterate& y, Trial& trial);
  bool gains_beyond_low(double promise) const;
  double next_step(const Trial& high) const;

  Objective& objective_;
  Faces& faces_;
  Iterate spare_;
  Buffer chord_;
  Buffer change_;
  Buffer trial_chord_;
  Buffer trial_change_;
  Trial low_;  // The lowest so far, or x itself.
  // The latest first. A soft direction needs far more slack than a few steps gain, so there are many.
  std::array<double, 200> costs_{};
  double slack_ = 0;
  double noise_ = kNaN;
  bool trusts_slopes_ = true;
};

}  // namespace rmopt
