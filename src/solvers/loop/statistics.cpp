#include "solvers/loop/statistics.hpp"

#include "support/error.hpp"

namespace rmopt {
namespace {

constexpr Statistic kCommon[kCommonColumns] = {
    {"cost", "The whole objective, with its terms and without smoothing.", Unit::kCost},
    {"stationarity", "What the tolerance applies to. On a smooth, unconstrained problem, the Riemannian gradient norm.",
     Unit::kCost},
    {"feasibility", "How far rounding has taken the point off the manifold or out of its constraint sets."},
    {"constraint_violation", "The distance of Ax from the sets of the indicator terms."},
    {"iterations", "Steps taken since the start."},
    {"evaluations",
     "Points at which the objective or the batch objective was evaluated. A gradient by differences counts once."},
    {"hessian_products", "Calls of the Hessian since the start."},
    {"step_size", "The multiple of the search direction that led to this point."},
    {"seconds", "Time spent in start, step and run since the start."},
    {"callback_seconds", "The part of that spent in the objective, the Hessian and the preconditioner."},
    {"estimated_point_error",
     "The length of a Newton step, relative to the size of the point. Infinite unless the default test finished a "
     "solve "
     "here."},
    {"estimated_cost_error", "How far that step would lower the cost.", Unit::kCost},
    {"objective_calls", "The evaluations, and the calls that differences add to them."},
    {"starts_at_best", "How many of the starts ended at the best cost."},
};

}  // namespace

Index statistic_count(const AlgorithmEntry& entry) {
  return kCommonColumns + static_cast<Index>(entry.statistics.size());
}

const Statistic& statistic_at(const AlgorithmEntry& entry, Index column) {
  return column < kCommonColumns ? kCommon[column] : entry.statistics[column - kCommonColumns];
}

Index find_statistic(const AlgorithmEntry& entry, std::string_view name) {
  for (Index column = 0; column < statistic_count(entry); ++column) {
    if (statistic_at(entry, column).name == name) return column;
  }
  std::vector<std::string_view> known;
  for (Index column = 0; column < statistic_count(entry); ++column)
    known.emplace_back(statistic_at(entry, column).name);
  fail(Status::kUnknownName, "unknown statistic \"", name, "\" for ", entry.name, "; ", suggestion(name, known));
}

}  // namespace rmopt
