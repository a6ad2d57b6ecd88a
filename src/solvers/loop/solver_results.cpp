// The part of Solver that reports on a run: its result, statistics and history.
#include <algorithm>
#include <cmath>

#include "solvers/loop/solver.hpp"
#include "solvers/loop/start.hpp"
#include "solvers/loop/statistics.hpp"

namespace rmopt {

void Solver::record() {
  history_.keep(iterations_, current_.values());
  if (controls_.keep_history == 0) return;
  const Span row = history_.row(iterations_);
  for (Index column = 0; column < row.size(); ++column) {
    if (column != kFeasibilityColumn) row[column] = statistic_of(current_, column);
  }
  row[kFeasibilityColumn] = controls_.keep_history > 1 ? infeasibility(problem_, current_) : kNaN;
}

const Iterate& Solver::result() const {
  if (!has_started()) fail(Status::kInvalidState, "the solver has no point yet; call rmopt_solver_start or _run first");
  if (stop_reason_ == StopReason::kRunning || stop_reason_ == StopReason::kConverged) return current_;
  const Iterate& own = output_ != nullptr ? *output_ : current_is_best_ ? current_ : best_;
  const Iterate* earlier = restarts_.best();
  return earlier != nullptr && !returns_to_best_ && !(own.cost <= earlier->cost) ? *earlier : own;
}

Evidence Solver::evidence_of(const Iterate& x) const {
  const Evidence& evidence = convergence_.evidence();
  const bool is_of_x = &x == &current_ && stage_ >= Stage::kTest && evidence.iteration == iterations_;
  return is_of_x && evidence.kind != Evidence::Kind::kNone ? evidence : Evidence{};
}

double Solver::statistic_of(const Iterate& x, Index column) const {
  const Meter& meter = objective_.meter();
  switch (column) {
    case kCostColumn:
      return x.cost / objective_.scale();
    case kStationarityColumn:
      return x.stationarity / objective_.scale();
    case kFeasibilityColumn:
      return problem_.manifold->ranks() != nullptr ? shared_feasibility_ : infeasibility(problem_, x);
    case kViolationColumn:
      return x.violation;
    case kIterationsColumn:
      return static_cast<double>(iterations_);
    case kEvaluationsColumn:
      return static_cast<double>(meter.evaluations);
    case kHessianProductsColumn:
      return static_cast<double>(meter.hessian_products);
    case kStepSizeColumn:
      return x.step_size;
    case kSecondsColumn:
      return std::isnan(session_start_) ? seconds_ : seconds_ + (now() - session_start_);
    case kCallbackSecondsColumn:
      return meter.callback_seconds;
    case kObjectiveCallsColumn:
      return static_cast<double>(meter.objective_calls);
    case kStartsAtBestColumn:
      return static_cast<double>(std::max<Index>(restarts_.at_best(), 1));
    case kPointErrorColumn:
      return evidence_of(x).error;
    case kCostErrorColumn:
      return evidence_of(x).cost_error / objective_.scale();
    default:
      const Index own = column - kCommonColumns;
      return rescaled(x.statistics[own], entry_->statistics[own].unit, 1 / objective_.scale());
  }
}

bool Solver::missed_a_component() const {
  return is_seeded_ && controls_.starts == 1 && !problem_.start &&
         has_two_components(*problem_.manifold, result().values());
}

}  // namespace rmopt
