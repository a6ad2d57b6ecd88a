#pragma once

#include "solvers/loop/registry.hpp"
#include "solvers/sampling/estimate.hpp"
#include "solvers/sampling/sampler.hpp"

namespace rmopt {

/// What the stochastic methods share. Each iterate gets one fresh batch, which both describes it and leads on from it.
/// A finite sum is evaluated whole now and then, and only such an iterate can converge; a stream ends at a limit.
class StochasticAlgorithm : public Algorithm {
 public:
  /// Those of Sampler, "check_interval", and a looser "relative_tolerance".
  static Options options();

  void start(Iterate& x) override;
  StepResult step(Iterate& x, Iterate& next) override;
  void measure(Iterate& x) override;
  const Iterate* output(const Iterate& x, bool may_evaluate) override;
  bool makes_steady_progress() const override { return false; }

 protected:
  StochasticAlgorithm(Objective& objective, const Settings& settings);

  /// Writes the point after x, and its step_size, from the batch at x. `caution` multiplies the step: it is 1, and is
  /// halved each time that this returns false or f has no value at the result.
  virtual bool move(const Iterate& x, const Estimate& batch, double caution, Iterate& next) = 0;

  /// Sets the stationarity, and what else the method reports, from the gradients in x, whether whole or estimated.
  virtual void describe(Iterate& x) { x.stationarity = x.gradient_norm; }

  /// Reports a point other than the current one, such as an average, from `output`.
  const Iterate* report(Point point, double step_size, bool may_evaluate);

  /// The largest curvature of f on the batch at x; 0 if it is flat.
  double batch_curvature(const Iterate& x);

  /// A step for the Riemannian gradient that is safe at x: the inverse curvature, or less if that moves too far.
  double safe_gradient_step(const Iterate& x);

  const Estimate& batch() const { return batch_; }
  const Sampler& sampler() const { return sampler_; }
  /// Steps taken since the start.
  Index iteration() const { return iteration_; }

 private:
  bool estimate(Point x, Estimate& out) { return out.evaluate(objective_, sampler_.batch(), x); }
  bool gradient_climbs(const Iterate& x);
  bool is_quadratic_along(const Iterate& x, double step);
  void adopt(const Estimate& estimate, Iterate& x) const;

  Sampler sampler_;
  Index check_interval_;
  Estimate batch_;
  Estimate trial_;
  Iterate output_;
  Index iteration_ = 0;
  bool batch_is_used_ = false;
  bool climbs_ = false;
};

}  // namespace rmopt
