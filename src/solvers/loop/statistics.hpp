#pragma once

#include "solvers/loop/registry.hpp"

namespace rmopt {

/// The statistics of every algorithm, as columns of the history. The algorithm's own follow them.
enum Column : Index {
  kCostColumn,
  kStationarityColumn,
  kFeasibilityColumn,
  kViolationColumn,
  kIterationsColumn,
  kEvaluationsColumn,
  kHessianProductsColumn,
  kStepSizeColumn,
  kSecondsColumn,
  kCallbackSecondsColumn,
  kPointErrorColumn,
  kCostErrorColumn,
  kObjectiveCallsColumn,
  kStartsAtBestColumn,
  kCommonColumns,
};

Index statistic_count(const AlgorithmEntry& entry);
const Statistic& statistic_at(const AlgorithmEntry& entry, Index column);

/// Throws kUnknownName.
Index find_statistic(const AlgorithmEntry& entry, std::string_view name);

}  // namespace rmopt
