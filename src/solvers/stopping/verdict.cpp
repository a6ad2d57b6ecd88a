#include "solvers/stopping/verdict.hpp"

#include "solvers/loop/statistics.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

void describe_step(const Solver& solver, std::string& out) {
  append(out, "a Newton step would move the point by ", solver.statistic(kPointErrorColumn),
         " of its size and lower the cost by ", solver.statistic(kCostErrorColumn));
}

void explain_convergence(StepResult result, const Solver& solver, std::string& out) {
  const Evidence::Kind kind = solver.evidence().kind;
  append(out, kind == Evidence::Kind::kRounding ? "converged as far as the rounding in f allows" : "converged",
         ": the stationarity is ", solver.statistic(kStationarityColumn));
  if (*result.why != 0) return append(out, ", and ", result.why);
  if (kind == Evidence::Kind::kStationarity) return append(out, ", which is within the tolerance");
  if (kind == Evidence::Kind::kBalance) return append(out, ", which is negligible beside the gradient");
  if (kind == Evidence::Kind::kNone) return;
  append(out, ", and ");
  describe_step(solver, out);
}

void explain_stall(const Solver& solver, Differences& differences, std::string& out) {
  const Iterate& x = solver.result();
  const Objective& objective = solver.objective();
  if (x.known != Iterate::Known::kGradient || !objective.problem().has_smooth_part()) return;
  if (Differences::Slopes slopes{}; differences.gradient_disagrees(x, slopes)) {
    return append(out, ". Unless f has a kink here, the gradient is wrong: it gives a slope of ",
                  slopes.of_gradient / objective.scale(), " where the cost has ", slopes.of_cost / objective.scale(),
                  "; see rmopt_problem_check_gradient");
  }
  append(out, ". The gradient agrees with the cost here");
  if (solver.evidence().kind != Evidence::Kind::kNone) {
    append(out, ", and ");
    describe_step(solver, out);
  }
  append(out, ". The tolerance may be below the rounding in f, or f may be badly scaled or not smooth");
}

void explain_stop(StepResult result, const Solver& solver, Differences& differences, std::string& out) {
  const Controls& controls = solver.controls();
  const double stationarity = solver.statistic(kStationarityColumn);
  switch (result.stop) {
    case StopReason::kConverged:
      return explain_convergence(result, solver, out);
    case StopReason::kMaxIterations:
      return append(out, "reached max_iterations = ", controls.max_iterations, "; raise it and run again to go on");
    case StopReason::kMaxEvaluations:
      if (solver.objective().meter().objective_calls >= controls.max_objective_calls) {
        return append(out, "reached max_objective_calls = ", controls.max_objective_calls,
                      "; raise it and run again to go on");
      }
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

}  // namespace

void write_verdict(StepResult result, const Solver& solver, Differences& differences, std::string& out) {
  out.clear();
  explain_stop(result, solver, differences, out);
  if (solver.controls().starts > 1) {
    append(out, ". Of ", solver.starts_ended(), " starts that ended, ", solver.statistic(kStartsAtBestColumn),
           " reached the best cost");
  }
  if (solver.missed_a_component()) {
    append(out,
           ". A square Stiefel manifold has two components, of determinant 1 and -1, and the default start searches "
           "only one; set the option \"starts\" to 2 or more to try both");
  }
  if (solver.objective().cost_precision() > kEpsilon) {
    append(out, ". The objective has only single precision (float32); use double precision for more digits");
  }
}

}  // namespace rmopt
