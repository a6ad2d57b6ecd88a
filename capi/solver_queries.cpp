#include <algorithm>

#include "capi/solver_handle.hpp"
#include "linalg/vector.hpp"
#include "problem/corrected_point.hpp"
#include "solvers/loop/log.hpp"
#include "solvers/loop/statistics.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

const Solver& solver_of(const rmopt_solver* handle) { return required(handle, "solver").solver; }

Option::Value option_of(const rmopt_solver* handle, const char* option, Option::Type type) {
  return solver_of(handle).option(string_argument(option, "option"), type);
}

void return_point(const Solver& solver, ConstSpan point, double* x, Index size) {
  require_point_size(solver.objective().manifold(), "x", size);
  copy(point, array_argument(x, size, "x"));
}

// Writes entry(0), …, entry(size − 1), or only their number if `values` is NULL.
void return_list(std::string_view name, Index size, FunctionRef<double(Index)> entry, double* values, Index capacity,
                 int64_t* count) {
  require(values != nullptr || count != nullptr, "values and count are both NULL");
  require(values == nullptr || capacity >= size, "capacity is ", capacity, " and \"", name, "\" has ", size,
          " values; pass NULL values to ask for the count");
  for (Index i = 0; values != nullptr && i < size; ++i) values[i] = entry(i);
  set_optional(count, size);
}

void require_array(const Solver& solver, std::string_view name) {
  static constexpr std::string_view kKnown[] = {"gradient", "prox_point", "multiplier", "corrected_point"};
  if (std::find(std::begin(kKnown), std::end(kKnown), name) == std::end(kKnown)) {
    fail(Status::kUnknownName, "unknown array \"", name, "\"; ", suggestion(name, {kKnown, std::ssize(kKnown)}));
  }
  if (name != "gradient" && !solver.entry().has(name == "multiplier" ? kReportsMultiplier : kReportsProxPoint)) {
    fail(Status::kUnsupported, solver.entry().name, " has no \"", name,
         "\"; it belongs to methods for nonsmooth terms");
  }
}

// It works on copies, because the callbacks of an operator may step or destroy the solver.
void return_corrected_point(const Solver& solver, double* values, Index capacity, int64_t* count) {
  const Problem problem = solver.objective().problem();
  const Buffer x(solver.result().values());
  const Buffer prox_point{ConstSpan(solver.result().prox_point)};
  Workspace local;  // A query never waits for other ranks.
  const Workspace::Use use(local);
  const Buffer corrected = values != nullptr ? corrected_point(problem, x, prox_point) : Buffer();
  const auto entry = [&](Index i) { return corrected[i]; };
  return_list("corrected_point", x.size(), entry, values, capacity, count);
}

ConstSpan find_array(const Solver& solver, std::string_view name) {
  const Iterate& x = solver.result();
  if (name != "gradient") return name == "prox_point" ? x.prox_point : x.multiplier;
  if (x.known == Iterate::Known::kGradient || x.is_estimate) return x.gradient;
  fail(Status::kInvalidState, "the run ended before the gradient at this point was known");
}

}  // namespace

rmopt_status rmopt_solver_get_real(const rmopt_solver* solver, const char* option, double* value) {
  return query(value, [&] { return option_of(solver, option, Option::Type::kReal).real.value_or(kNaN); });
}

rmopt_status rmopt_solver_get_int(const rmopt_solver* solver, const char* option, int64_t* value) {
  return query(value, [&] { return option_of(solver, option, Option::Type::kInteger).integer.value_or(-1); });
}

rmopt_status rmopt_solver_get_string(const rmopt_solver* solver, const char* option, const char** value) {
  return query(value, [&] { return option_of(solver, option, Option::Type::kString).choice.data(); });
}

rmopt_status rmopt_solver_get_point(const rmopt_solver* solver, double* x, int64_t size) {
  return guard([&] { return_point(solver_of(solver), solver_of(solver).result().values(), x, size); });
}

rmopt_status rmopt_solver_get_iterate(const rmopt_solver* solver, int64_t iteration, double* x, int64_t size) {
  return guard([&] { return_point(solver_of(solver), solver_of(solver).history().iterate(iteration), x, size); });
}

rmopt_status rmopt_solver_get_array(const rmopt_solver* solver, const char* name, double* values, int64_t capacity,
                                    int64_t* count) {
  return guard([&] {
    const std::string_view wanted = string_argument(name, "name");
    require_array(solver_of(solver), wanted);
    if (wanted == "corrected_point") return return_corrected_point(solver_of(solver), values, capacity, count);
    const ConstSpan array = find_array(solver_of(solver), wanted);
    if (values != nullptr && !all_finite(array)) {
      fail(Status::kNumericalFailure, "\"", wanted, "\" overflows at this point; scale the problem down");
    }
    const double scale = wanted == "prox_point" ? 1 : solver_of(solver).objective().scale();
    const auto entry = [&](Index i) { return array[i] / scale; };
    return_list(wanted, array.size(), entry, values, capacity, count);
  });
}

rmopt_status rmopt_solver_get_statistic(const rmopt_solver* solver, const char* name, double* value) {
  return query(value, [&] {
    const Solver& queried = solver_of(solver);
    return queried.statistic(find_statistic(queried.entry(), string_argument(name, "name")));
  });
}

rmopt_status rmopt_solver_get_history(const rmopt_solver* solver, const char* name, double* values, int64_t capacity,
                                      int64_t* count) {
  return guard([&] {
    const Solver& queried = solver_of(solver);
    const Index column = find_statistic(queried.entry(), string_argument(name, "name"));
    const Index level = column == kFeasibilityColumn ? 2 : 1;
    if (queried.controls().keep_history < level) {
      fail(Status::kInvalidState, "the history of \"", name, R"(" is not kept; set the option "keep_history" to )",
           level);
    }
    const auto entry = [&](Index iteration) { return queried.history().at(iteration, column); };
    return_list(name, queried.history().rows(), entry, values, capacity, count);
  });
}

rmopt_status rmopt_solver_get_algorithm(const rmopt_solver* solver, const char** algorithm) {
  return query(algorithm, [&] { return solver_of(solver).entry().name; });
}

rmopt_status rmopt_solver_get_stop_reason(const rmopt_solver* solver, int32_t* stop_reason) {
  return query(stop_reason, [&] { return static_cast<int32_t>(solver_of(solver).stop_reason()); });
}

rmopt_status rmopt_solver_get_message(const rmopt_solver* solver, const char** message) {
  return query(message, [&] { return solver_of(solver).message().c_str(); });
}

rmopt_status rmopt_solver_get_report(const rmopt_solver* solver, const char** report) {
  return query(report, [&] {
    const std::string lines = rmopt::report(solver_of(solver));
    solver->report = lines;
    return solver->report.c_str();
  });
}
