#include "arguments/driver.hpp"

#include <cmath>
#include <cstdio>

#include "arguments/functions.hpp"

namespace arguments {
namespace {

constexpr int kMostCalls = 100;
constexpr int kMostIterationsInARun = 6;

using Group = std::vector<const Function*>;

template <class Test>
Group group_of(const Test& test) {
  Group group;
  for (const Function& function : functions()) {
    if (test(function)) group.push_back(&function);
  }
  return group;
}

// The functions whose names, after rmopt_, start with one of these words.
Group starting(const std::string& words) {
  return group_of([prefixes = split(words, " ")](const Function& function) {
    for (const std::string& prefix : prefixes) {
      if (function.name.starts_with("rmopt_" + prefix)) return true;
    }
    return false;
  });
}

Group making(Type type) {
  return group_of([&](const Function& function) {
    return function.count > 0 && function.parameters.back().type == kHandleOutput && function.made == type;
  });
}

struct Groups {
  Group all = group_of([](const Function&) { return true; });
  Group makers[kHandleTypes] = {making(kManifold),   making(kTerm),      making(kOperator),
                                making(kConstraint), making(kReference), making(kMirrorMap),
                                making(kMap),        making(kProblem),   making(kSolver)};
  Group plain_problem = starting("problem_create");
  Group objectives = starting("problem_set_objective problem_add_residuals problem_set_batch_objective");
  Group evaluations = starting("problem_evaluate problem_covariance");
  Group parts = starting("problem_add_term problem_set_constraint");
  Group problem_setters = starting("problem_add problem_set");
  Group options = starting("solver_set");
  Group runs = starting("solver_run solver_st");
  Group on_solvers = starting("solver_");
  // Only a solver may be destroyed while a call uses it.
  Group from_callbacks = starting("solver_ problem_add problem_set problem_evaluate");
};

class Driver {
 public:
  Driver(Choices choices, const Observer& observe) : choices_(choices), observe_(observe) {
    objects_.call_back = [this] {
      if (std::exchange(is_in_callback_, true)) return;
      call(groups_.from_callbacks);
      is_in_callback_ = false;
    };
  }

  std::string run() {
    while (goes_on()) session();
    objects_.destroy_all();
    for (const Context& context : objects_.contexts) {
      if (context.kept != 0 && broken_rule_.empty()) return "release was not called once for each keep_alive";
    }
    return broken_rule_;
  }

 private:
  bool goes_on() const { return !choices_.is_spent() && calls_ < kMostCalls && broken_rule_.empty(); }

  // The order in which a program would solve a problem, with other calls strewn in. Calls in no order at all would
  // seldom get as far as a run.
  void session() {
    some(groups_.makers[kManifold], 1, 2);
    const bool is_model = choices_.one_in(3);
    some(is_model ? groups_.makers[kProblem] : groups_.plain_problem, 1, 1);
    some(groups_.objectives, is_model ? 0 : 1, 1);
    some(groups_.evaluations, 0, 1);
    some(groups_.parts, 0, 2);
    some(groups_.problem_setters, 0, 2);
    for (int solvers = 0; solvers < 3; ++solvers) {
      const std::size_t before = objects_.of(kSolver).size();
      some(groups_.makers[kSolver], 1, 1);
      if (objects_.of(kSolver).size() <= before) continue;
      auto* solver = static_cast<rmopt_solver*>(objects_.of(kSolver).back().handle);
      rmopt_solver_set_int(solver, "keep_iterates", static_cast<int64_t>(choices_.below(4)) - 1);
      some(groups_.options, 0, 3);
      some(groups_.runs, 1, 2);
      some(groups_.on_solvers, 0, 3);
      some(groups_.runs, 0, 1);
    }
    some(groups_.all, 0, 12);
  }

  void some(const Group& group, std::size_t least, std::size_t most) {
    for (std::size_t count = least + choices_.below(most - least + 1); count > 0; --count) {
      if (choices_.one_in(6)) call(groups_.all);
      call(group);
    }
  }

  void call(const Group& group) {
    if (!goes_on()) return;
    ++calls_;
    const Function& function = *choices_.among(group);
    for (const Parameter& parameter : function.parameters) {
      const bool is_part = parameter.type < kProblem && !is_in_callback_;
      if (!is_part || (parameter.type == kManifold && !objects_.of(kManifold).empty())) continue;
      if (objects_.of(parameter.type).empty() || choices_.one_in(2)) call(groups_.makers[parameter.type]);
    }
    const std::vector<Flaw> flaws = choices_.one_in(12) ? flaws_of(function) : std::vector<Flaw>();
    const Call made(function, objects_, choices_, flaws.empty() ? Flaw() : choices_.among(flaws));
    if (made.is_too_large || !broken_rule_.empty()) return;
    const bool is_run = &group == &groups_.runs || function.name == "rmopt_solver_run";
    const Call::Argument* given = made.find(kSolver);
    auto* solver = static_cast<rmopt_solver*>(given != nullptr ? given->value.pointer : nullptr);
    if (solver != nullptr) keep_short_and_silent(solver, function);

    observe_(made, nullptr);
    Outcome outcome = perform(made, objects_);
    if (is_run && objects_.has(kSolver, solver) && !has_finite_point(solver, block_size(made.manifold))) {
      outcome.broken_rule = "the solver's point is not finite";
    }
    observe_(made, &outcome);
    if (!outcome.broken_rule.empty()) broken_rule_ = made.text() + ": " + outcome.broken_rule + "; " + outcome.message;
  }

  static void keep_short_and_silent(rmopt_solver* solver, const Function& function) {
    int64_t verbosity = 0;
    rmopt_solver_get_int(solver, "verbosity", &verbosity);
    if (verbosity > 0) rmopt_solver_set_log(solver, reinterpret_cast<rmopt_log_fn>(callback_named("log")), nullptr);
    if (function.name != "rmopt_solver_run") return;
    double iterations = 0;
    rmopt_solver_get_statistic(solver, "iterations", &iterations);
    rmopt_solver_set_int(solver, "max_iterations", static_cast<int64_t>(iterations) + kMostIterationsInARun);
  }

  static bool has_finite_point(const rmopt_solver* solver, int64_t size) {
    std::vector<double> x(size);
    rmopt_solver_get_point(solver, x.data(), size);
    for (const double entry : x) {
      if (!std::isfinite(entry)) return false;
    }
    return true;
  }

  static const Groups& all_groups() {
    static const Groups groups;
    return groups;
  }

  const Groups& groups_ = all_groups();
  Choices choices_;
  const Observer& observe_;
  Objects objects_;
  int calls_ = 0;
  bool is_in_callback_ = false;
  std::string broken_rule_;
};

}  // namespace

std::string drive(Choices choices, const Observer& observe) { return Driver(choices, observe).run(); }

void print_call(const Call& call, const Outcome* outcome) {
  if (outcome == nullptr) std::fprintf(stderr, "%s\n", call.text().c_str());
  if (outcome != nullptr && outcome->status != RMOPT_OK) std::fprintf(stderr, "    %.200s\n", outcome->message.c_str());
}

}  // namespace arguments
