#pragma once

#include "problem/differences.hpp"
#include "solvers/loop/options.hpp"
#include "solvers/steps/quasi_newton/preconditioner.hpp"

namespace rmopt {

/// Steihaug and Toint's approximate minimiser of the quadratic model of f in a ball. With a preconditioner P, the ball
/// is one of the norm that P⁻¹ defines.
class TruncatedCg {
 public:
  static Options options();

  TruncatedCg(Objective& objective, Preconditioner& preconditioner, const Settings& settings);

  struct Result {
    double decrease = 0;  ///< Of the model.
    double length = 0;    ///< Of the step, in the norm of the ball.
    bool is_on_boundary = false;
    Index iterations = 0;
  };

  /// Solves grow more exact as the gradient falls below this one.
  void set_reference_gradient(double norm) { reference_gradient_ = norm; }

  /// The length of the run's path so far, for the size of a difference.
  void set_travelled(double length) { travelled_ = length; }

  Result solve(const Iterate& x, double radius);
  ConstSpan step() const { return step_; }

  /// The radius at which the first direction of a solve has moved `distance`.
  double radius_reaching(const Iterate& x, double distance);

 private:
  ConstSpan preconditioned(const Iterate& x, ConstSpan residual, double& product);
  bool apply_hessian(const Iterate& x);

  Objective& objective_;
  const Manifold& manifold_;
  Preconditioner& preconditioner_;
  Differences differences_;
  Index max_iterations_;
  double tolerance_;
  double goal_;  // The gradient at which the run ends, or 0.
  double reference_gradient_ = 1;
  double travelled_ = kInfinity;
  Buffer step_;
  Buffer residual_;
  Buffer preconditioned_;
  Buffer direction_;
  Buffer product_;
};

}  // namespace rmopt
