#include <array>
#include <cstdio>
#include <exception>

#include "capi/solver_handle.hpp"
#include "solvers/loop/log.hpp"

using namespace rmopt;
using namespace rmopt::capi;

rmopt_solver::rmopt_solver(std::pair<const Problem&, std::string_view> problem_and_algorithm)
    : Shared(std::make_shared<Lifeline>()), solver(problem_and_algorithm.first, problem_and_algorithm.second) {
  solver.on_start = [this] {
    say(2, log_header);
    say(2, log_line);
  };
  solver.on_iteration = [this] {
    say(2, log_line);
    if (progress) progress.call(this);
  };
}

void rmopt_solver::say(Index level, std::string (*make_text)(const Solver&)) const {
  if (solver.controls().verbosity.value_or(log != nullptr ? 2 : 0) < level) return;
  const std::string all = make_text(solver);
  for (std::size_t begin = 0; begin <= all.size();) {
    const std::string line = all.substr(begin, all.find('\n', begin) - begin);
    begin += line.size() + 1;
    if (log != nullptr) {
      call_host("log", log, line.c_str(), log_user);
    } else {
      std::fprintf(stderr, "%s\n", line.c_str());
    }
  }
}

namespace {

// Frees a solver for the next call, also when its thread ends in a callback.
struct Claim {
  ~Claim() noexcept(false) {
    if (handle == nullptr) return;
    if (handle->is_doomed) {
      delete handle;
    } else {
      handle->is_busy = false;
    }
  }

  rmopt_solver* handle = nullptr;
};

// Every call that changes a solver goes through here, so that none can begin inside another.
rmopt_status change(rmopt_solver* handle, FunctionRef<void(rmopt_solver&)> body) {
  Claim claim;
  return guard([&] {
    if (required(handle, "solver").is_busy.exchange(true)) {
      fail(Status::kInvalidState, "the solver is running; from its callbacks it can only be queried or asked to stop");
    }
    claim.handle = handle;
    body(*handle);
  });
}

rmopt_status proceed(StopReason (Solver::*how)(), rmopt_solver* solver, int32_t* stop_reason) {
  StopReason reason = StopReason::kFailed;
  const rmopt_status status = change(solver, [&](rmopt_solver& handle) {
    // The log is called outside the handler, in which a thread can neither end nor switch to another coroutine.
    std::exception_ptr failure;
    try {
      reason = (handle.solver.*how)();
    } catch (const Error&) {
      failure = std::current_exception();
    }
    if (reason != StopReason::kRunning) handle.say(1, report);
    if (failure) std::rethrow_exception(failure);
  });
  set_optional(stop_reason, status == RMOPT_OK ? static_cast<int32_t>(reason) : RMOPT_FAILED);
  return status;
}

}  // namespace

const char* rmopt_stop_reason_name(int32_t stop_reason) {
  static constexpr std::array kNames{"running",     "converged", "max_iterations", "max_evaluations",
                                     "max_seconds", "stalled",   "small_change",   "user_stop",
                                     "failed",      "unbounded", "infeasible"};
  return stop_reason >= 0 && stop_reason < static_cast<int32_t>(kNames.size()) ? kNames[stop_reason] : "unknown";
}

rmopt_status rmopt_solver_create(const rmopt_problem* problem, const char* algorithm, rmopt_solver** out) {
  return create(out, [&] {
    return std::pair<const Problem&, std::string_view>{unwrap(problem), string_argument(algorithm, "algorithm")};
  });
}

void rmopt_solver_destroy(rmopt_solver* solver) {
  if (solver != nullptr && solver->is_busy) {
    solver->is_doomed = true;
    solver->solver.objective().meter().stop_requested = true;
  } else {
    delete solver;
  }
}

rmopt_status rmopt_solver_keep_alive(const rmopt_solver* solver, void* user, rmopt_release_fn release) {
  return keep_alive(solver, user, release);
}

rmopt_status rmopt_solver_set_real(rmopt_solver* solver, const char* option, double value) {
  return change(solver,
                [&](rmopt_solver& handle) { handle.solver.set_real(string_argument(option, "option"), value); });
}

rmopt_status rmopt_solver_set_int(rmopt_solver* solver, const char* option, int64_t value) {
  return change(solver,
                [&](rmopt_solver& handle) { handle.solver.set_integer(string_argument(option, "option"), value); });
}

rmopt_status rmopt_solver_set_string(rmopt_solver* solver, const char* option, const char* value) {
  return change(solver, [&](rmopt_solver& handle) {
    const std::string_view name = string_argument(option, "option");
    require(value != nullptr, "the value of option \"", name, "\" is NULL");
    handle.solver.set_string(name, value);
  });
}

rmopt_status rmopt_solver_set_progress(rmopt_solver* solver, rmopt_progress_fn progress, void* user) {
  return change(solver, [&](rmopt_solver& handle) { handle.progress = {"progress", progress, user}; });
}

rmopt_status rmopt_solver_set_log(rmopt_solver* solver, rmopt_log_fn log, void* user) {
  return change(solver, [&](rmopt_solver& handle) {
    handle.log = log;
    handle.log_user = user;
  });
}

rmopt_status rmopt_solver_start(rmopt_solver* solver, const double* x, int64_t size) {
  return change(solver, [&](rmopt_solver& handle) { handle.solver.start({x, size}); });
}

rmopt_status rmopt_solver_step(rmopt_solver* solver, int32_t* stop_reason) {
  return proceed(&Solver::step, solver, stop_reason);
}

rmopt_status rmopt_solver_run(rmopt_solver* solver, int32_t* stop_reason) {
  return proceed(&Solver::run, solver, stop_reason);
}

rmopt_status rmopt_solver_request_stop(rmopt_solver* solver) {
  if (solver == nullptr) return guard([&] { required(solver, "solver"); });
  solver->solver.objective().meter().stop_requested = true;
  return RMOPT_OK;
}
