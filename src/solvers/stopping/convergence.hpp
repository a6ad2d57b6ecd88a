#pragma once

#include "problem/differences.hpp"
#include "solvers/loop/algorithm.hpp"
#include "solvers/loop/common_options.hpp"

namespace rmopt {

/// Decides whether an iterate has converged.
///
/// The relative test holds the stationarity against a scale, curvature × length, so that it does not depend on the
/// unit or the offset of the cost. On a smooth problem the curvature is |g| / |H⁻¹g|, so the test says that a Newton
/// step would hardly move the point. The scale costs evaluations, and so is measured only when the stationarity has
/// fallen a long way or passes with the old one.
class Convergence {
 public:
  Convergence(Objective& objective, Differences& differences) : objective_(objective), differences_(differences) {}

  void reset() {
    measured_iteration_ = -1;
    reach_ = kLeastReach;
  }

  /// `is_final` says that the run ends here either way, and so asks for an up-to-date scale.
  bool has_converged(Iterate& x, Index iteration, Algorithm& algorithm, const Controls& controls, bool is_final);

 private:
  static constexpr double kLeastReach = 1e-6;

  bool passes_relative_test(Iterate& x, Index iteration, const Algorithm& algorithm, double tolerance, bool is_final);
  double measure_scale(const Iterate& x, double length, const Algorithm& algorithm, double tolerance);
  double newton_curvature(const Iterate& x, double needed);
  double step_of_large_entries(const Iterate& x);

  Objective& objective_;
  Differences& differences_;
  double scale_ = 0;
  double reach_ = kLeastReach;     // The largest size of a point at which the scale was measured.
  double max_weight_ = kInfinity;  // Of a step in the small entries of x.
  bool saw_small_entries_ = false;
  double measured_length_ = 0;
  double measured_stationarity_ = 0;
  Index measured_iteration_ = -1;
};

}  // namespace rmopt
