/* Solvers: one algorithm at work on one problem. */
#ifndef RMOPT_SOLVER_H
#define RMOPT_SOLVER_H

#include <rmopt/base.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Why a run stopped. Only RMOPT_FAILED is an error. */
enum {
  RMOPT_RUNNING = 0,
  RMOPT_CONVERGED = 1, /* the stationarity passed its test */
  RMOPT_MAX_ITERATIONS = 2,
  RMOPT_MAX_EVALUATIONS = 3,
  RMOPT_MAX_SECONDS = 4,
  RMOPT_STALLED = 5,      /* no further progress; rmopt_solver_get_message says why */
  RMOPT_SMALL_CHANGE = 6, /* a rule such as step_tolerance was met, which does not show convergence */
  RMOPT_USER_STOP = 7,
  RMOPT_FAILED = 8,
  RMOPT_UNBOUNDED = 9,
  RMOPT_INFEASIBLE = 10 /* the indicator terms cannot be met near this point */
};

/* Called after each iteration. It may query the solver, and returns RMOPT_CONTINUE or RMOPT_STOP. */
typedef int32_t (*rmopt_progress_fn)(const rmopt_solver* solver, void* user);

/* Receives one line of the log or the report, with no newline. */
typedef void (*rmopt_log_fn)(const char* line, void* user);

/* The name of a stop reason, such as "converged"; "unknown" for any other number. */
RMOPT_API const char* rmopt_stop_reason_name(int32_t stop_reason);

/* `algorithm` is a name from rmopt_algorithm_at, or "auto". If it cannot solve the problem, the status is
 * RMOPT_UNSUPPORTED and the message names those that can. */
RMOPT_API rmopt_status rmopt_solver_create(const rmopt_problem* problem, const char* algorithm, rmopt_solver** out);

/* From inside one of the solver's own callbacks, it takes effect when the run returns. */
RMOPT_API void rmopt_solver_destroy(rmopt_solver* solver);
RMOPT_API rmopt_status rmopt_solver_keep_alive(const rmopt_solver* solver, void* user, rmopt_release_fn release);

/* Options are listed by rmopt_option_at, and have one type each. The string "auto" also restores any option whose
 * default is "auto". After the start, a common option counts from the next step; the seed, or an option of the
 * algorithm's own, restarts the algorithm from the current point. */
RMOPT_API rmopt_status rmopt_solver_set_real(rmopt_solver* solver, const char* option, double value);
RMOPT_API rmopt_status rmopt_solver_set_int(rmopt_solver* solver, const char* option, int64_t value);
RMOPT_API rmopt_status rmopt_solver_set_string(rmopt_solver* solver, const char* option, const char* value);

/* An option that is left to "auto" reads as NaN or -1. The string is static. */
RMOPT_API rmopt_status rmopt_solver_get_real(const rmopt_solver* solver, const char* option, double* value);
RMOPT_API rmopt_status rmopt_solver_get_int(const rmopt_solver* solver, const char* option, int64_t* value);
RMOPT_API rmopt_status rmopt_solver_get_string(const rmopt_solver* solver, const char* option, const char** value);

/* NULL removes the callback. */
RMOPT_API rmopt_status rmopt_solver_set_progress(rmopt_solver* solver, rmopt_progress_fn progress, void* user);

/* Takes what the option "verbosity" asks for, which without a callback goes to stderr. NULL removes the callback. */
RMOPT_API rmopt_status rmopt_solver_set_log(rmopt_solver* solver, rmopt_log_fn log, void* user);

/* Begins a new run at x, and allocates all that it needs. A start within about 1e-3 of the manifold is projected onto
 * it, and one outside a constraint onto that. With x NULL, the size is ignored and the start is a model's own or a
 * random point, from the option "seed". If the start is refused, the last run is still there. */
RMOPT_API rmopt_status rmopt_solver_start(rmopt_solver* solver, const double* x, int64_t size);

/* One iteration, or as many as it takes to stop; either starts first if need be. They keep their progress, always
 * write the stop reason (unless that pointer is NULL), and return an error exactly when it is RMOPT_FAILED. After a
 * limit or a stop they go on from where they were. */
RMOPT_API rmopt_status rmopt_solver_step(rmopt_solver* solver, int32_t* stop_reason);
RMOPT_API rmopt_status rmopt_solver_run(rmopt_solver* solver, int32_t* stop_reason);

/* Makes the run under way, or else the next, end with RMOPT_USER_STOP before its next call of the objective. Alone
 * among these functions, it may be called from any thread and from a signal handler. */
RMOPT_API rmopt_status rmopt_solver_request_stop(rmopt_solver* solver);

/* Always a feasible point: the current iterate during a run, the one that passed the test after convergence, and
 * otherwise the best so far (for a stochastic method, its output iterate). Arrays and statistics describe it. */
RMOPT_API rmopt_status rmopt_solver_get_point(const rmopt_solver* solver, double* x, int64_t size);

/* "gradient" is the Riemannian gradient of f. Methods for nonsmooth terms add "prox_point", which has the exact zeros,
 * and "multiplier", a subgradient; each has the entries of every term in turn. With `values` NULL it gives the count
 * alone. `count` may be NULL otherwise. */
RMOPT_API rmopt_status rmopt_solver_get_array(const rmopt_solver* solver, const char* name, double* values,
                                              int64_t capacity, int64_t* count);

/* Statistics are listed by rmopt_statistic_at. */
RMOPT_API rmopt_status rmopt_solver_get_statistic(const rmopt_solver* solver, const char* name, double* value);

/* A statistic at the start and after each iteration. `values` and `count` are as for rmopt_solver_get_array. */
RMOPT_API rmopt_status rmopt_solver_get_history(const rmopt_solver* solver, const char* name, double* values,
                                                int64_t capacity, int64_t* count);

/* An iterate that the option "keep_iterates" kept. Iteration 0 is the start. */
RMOPT_API rmopt_status rmopt_solver_get_iterate(const rmopt_solver* solver, int64_t iteration, double* x, int64_t size);

/* The name of the algorithm, which for "auto" is its pick. The string is static. */
RMOPT_API rmopt_status rmopt_solver_get_algorithm(const rmopt_solver* solver, const char** algorithm);

/* What the last step or run wrote. */
RMOPT_API rmopt_status rmopt_solver_get_stop_reason(const rmopt_solver* solver, int32_t* stop_reason);

/* Why it stopped or failed, and what to do; "" during a run. It lasts until the solver next starts, steps or runs. */
RMOPT_API rmopt_status rmopt_solver_get_message(const rmopt_solver* solver, const char** message);

/* The message and all statistics, in lines for a person to read. It lasts until the next call of this function. */
RMOPT_API rmopt_status rmopt_solver_get_report(const rmopt_solver* solver, const char** report);

#ifdef __cplusplus
}
#endif

#endif
