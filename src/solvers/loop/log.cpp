#include "solvers/loop/log.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/kernels/kernel_set.hpp"
#include "solvers/loop/statistics.hpp"
#include "support/text.hpp"

namespace rmopt {
namespace {

struct LogColumn {
  Column column;
  const char* head;
  std::size_t width;
};

constexpr LogColumn kLogColumns[] = {
    {kIterationsColumn, "iteration", 9},       {kCostColumn, "cost", 22},
    {kStationarityColumn, "stationarity", 14}, {kStepSizeColumn, "step_size", 12},
    {kEvaluationsColumn, "evaluations", 13},   {kSecondsColumn, "seconds", 12},
};

std::string right_aligned(const std::string& cell, std::size_t width) {
  return std::string(width - std::min(width, cell.size()), ' ') + cell;
}

std::string cell(const Solver& solver, Index column) {
  const double value = solver.statistic(column);
  const bool is_count = (column >= kIterationsColumn && column <= kHessianProductsColumn) ||
                        column == kObjectiveCallsColumn || column == kStartsAtBestColumn;
  return is_count ? text(std::llround(value)) : scientific(value, column == kCostColumn ? 12 : 2);
}

std::string title(const Solver& solver) {
  return text("rmopt: ", solver.entry().name, " on ", solver.objective().manifold().name(), ", ", kernels().name,
              " kernels");
}

}  // namespace

std::string log_header(const Solver& solver) {
  std::string out = title(solver) + "\n";
  for (const LogColumn& column : kLogColumns) out += right_aligned(column.head, column.width);
  return out;
}

std::string log_line(const Solver& solver) {
  std::string out;
  for (const LogColumn& column : kLogColumns) out += right_aligned(cell(solver, column.column), column.width);
  return out;
}

std::string report(const Solver& solver) {
  constexpr std::size_t kWidth = 44;
  std::string out = text(title(solver), "\n", solver.message().empty() ? "running" : solver.message());
  for (Index column = 0; solver.has_started() && column < statistic_count(solver.entry()); ++column) {
    const std::string name = statistic_at(solver.entry(), column).name;
    append(out, "\n  ", name, right_aligned(cell(solver, column), kWidth - std::min(kWidth, name.size())));
  }
  return out;
}

}  // namespace rmopt
