#include "arguments/rows.hpp"

namespace arguments {
namespace {

const Rows solver_rows{
    ROW(version, ""),
    ROW(last_error, ""),
    ROW(kernel_set, ""),
    ROW(status_name, "status=1:any"),
    ROW(stop_reason_name, "stop_reason=1:any"),
    ROW(algorithm_count, "count"),
    ROW(algorithm_at, "index=1:index name? help?"),
    ROW(option_count, "algorithm=lbfgs:algorithm count"),
    ROW(option_at, "algorithm=lbfgs:algorithm index=1:index name? type? default_value? range? help?"),
    ROW(statistic_count, "algorithm=lbfgs:algorithm count"),
    ROW(statistic_at, "algorithm=lbfgs:algorithm index=1:index name? help?"),

    ROW(solver_create, "problem algorithm=lbfgs:algorithm out"),
    OWNED(solver),
    ROW(solver_set_real, "solver option=tolerance:option value=0.01|0.4"),
    ROW(solver_set_int, "solver option=keep_history:option value=2|1|0|-1:index"),
    ROW(solver_set_string, "solver option=line_search:option value=backtracking:choice"),
    ROW(solver_get_real, "solver option=tolerance:option value:any"),
    ROW(solver_get_int, "solver option=keep_history:option value"),
    ROW(solver_get_string, "solver option=line_search:option value"),
    ROW(solver_set_progress, "solver progress? user"),
    ROW(solver_set_log, "solver log? user?"),
    ROW(solver_start, "solver x?[size]:point" SIZE),
    ROW(solver_step, "solver stop_reason?"),
    ROW(solver_run, "solver stop_reason?"),
    ROW(solver_request_stop, "solver"),
    ROW(solver_get_point, "solver x[size]" SIZE),
    ROW(solver_get_array,
        "solver name=gradient|prox_point|multiplier values?[capacity] capacity=4|200:capacity count?"),
    ROW(solver_get_statistic, "solver name=cost:statistic value:any"),
    ROW(solver_get_history, "solver name=cost:statistic values?[capacity]:any capacity=3|200:capacity count?"),
    ROW(solver_get_iterate, "solver iteration=1|0:index x[size]" SIZE),
    ROW(solver_get_algorithm, "solver algorithm"),
    ROW(solver_get_stop_reason, "solver stop_reason"),
    ROW(solver_get_message, "solver message"),
    ROW(solver_get_report, "solver report"),
};

}  // namespace
}  // namespace arguments
