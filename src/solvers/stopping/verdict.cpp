#include "solvers/stopping/verdict.hpp"

#include "solvers/loop/statistics.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

void explain_stall(const Solver& solver, Differences& differences, std::string& out) {
  const Iterate& x = solver.result();
  const Objective& objective = solver.objective();
  if (x.known != Iterate::Known::kGradient || !objective.problem().has_smooth_part()) return;
  if (Differences::Slopes slopes{}; differences.gradient_disagrees(x, slopes)) {
    append(out, ". Unless f has a kink here or few digits, the gradient is wrong: it gives a slope of ",
           slopes.of_gradient / objective.scale(), " where the cost has ", slopes.of_cost / objective.scale(),
           "; see rmopt_problem_check_gradient");
  } else {
    append(out,
           ". The derivatives show no error here, so the tolerance may be below the rounding in f, or f may not be "
           "smooth");
  }
}

}  // namespace

void write_verdict(StepResult result, const Solver& solver, Differences& differences, std::string& out) {
  const Controls& controls = solver.controls();
  const double stationarity = solver.statistic(kStationarityColumn);
  out.clear();
  switch (result.stop) {
    case StopReason::kConverged:
      return append(out, "converged: the stationarity is ", stationarity);
    case StopReason::kMaxIterations:
      return append(out, "reached max_iterations = ", controls.max_iterations, "; raise it and run again to go on");
    case StopReason::kMaxEvaluations:
      return append(out, "reached max_evaluations = ", controls.max_evaluations, "; raise it and run again to go on");
    case StopReason::kMaxSeconds:
      return append(out, "reached max_seconds = ", controls.max_seconds, "; raise it and run again to go on");
    case StopReason::kUserStop:
      return append(out, "stopped on request");
    case StopReason::kSmallChange:
      return append(out, "stopped on a small change, at a stationarity of ", stationarity, *result.why != 0 ? ": " : "",
                    result.why);
    case StopReason::kStalled:
      append(out, "stalled at a stationarity of ", stationarity, ": ", result.why);
      return explain_stall(solver, differences, out);
    default:
      return append(out, result.stop == StopReason::kUnbounded ? "unbounded: " : "infeasible: ", result.why);
  }
}

}  // namespace rmopt
