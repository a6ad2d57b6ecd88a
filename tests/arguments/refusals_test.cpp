// Every function refuses every bad value of every parameter, and calls out of order, and changes nothing by that.
#include <cblas.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <set>

#include "arguments/functions.hpp"
#include "arguments/names.hpp"
#include "arguments/rules.hpp"
#include "fixtures/api.hpp"
#include "fixtures/generated.hpp"

namespace {

using namespace arguments;
using fixtures::ok;

// The objects for which the rows of the table are right.
class Scene {
 public:
  explicit Scene(bool has_run = true) {
    for (const char* name : {"manifold_sphere", "term_l1", "operator_dense", "constraint_ball", "reference_quartic",
                             "mirror_map_retraction", "problem_create", "problem_set_objective", "problem_set_hessian",
                             "solver_create", "map_dense"}) {
      ok(call(function_named(std::string("rmopt_") + name)).status);
    }
    ok(rmopt_solver_set_int(solver(), "keep_iterates", -1));
    for (int k = 0; has_run && k < 2; ++k) ok(rmopt_solver_step(solver(), nullptr));
  }

  Outcome call(const Function& function, const Flaw& flaw = {}) {
    Choices none;
    if (function.name == "rmopt_problem_covariance" && objects.of(kProblem).size() == 1) {
      // It needs a second problem, of residuals alone.
      for (const char* name : {"rmopt_problem_create", "rmopt_problem_add_residuals"})
        ok(call(function_named(name)).status);
    }
    return perform(Call(function, objects, none, flaw), objects);
  }

  rmopt_solver* solver() const { return static_cast<rmopt_solver*>(objects.of(kSolver)[0].handle); }
  rmopt_problem* problem() const { return static_cast<rmopt_problem*>(objects.of(kProblem)[0].handle); }

  /// All that can be seen of the two objects that can change: the solver's options and next step, and the first step
  /// of the algorithms that between them use every part of the problem.
  std::vector<double> behaviour() const {
    std::vector<double> seen;
    for (const std::string& name : option_names("lbfgs", RMOPT_OPTION_REAL)) {
      ok(rmopt_solver_get_real(solver(), name.c_str(), &seen.emplace_back()));
      if (seen.back() != seen.back()) seen.back() = -1;
    }
    for (const std::string& name : option_names("lbfgs", RMOPT_OPTION_INT)) {
      int64_t value = 0;
      ok(rmopt_solver_get_int(solver(), name.c_str(), &value));
      seen.push_back(static_cast<double>(value));
    }
    add_step(solver(), seen);
    for (const char* algorithm : {"auto", "trust_region", "block_mm", "mirror_descent", "stochastic_bregman"}) {
      rmopt_solver* fresh = nullptr;
      seen.push_back(rmopt_solver_create(problem(), algorithm, &fresh));
      if (fresh != nullptr) add_step(fresh, seen);
      rmopt_solver_destroy(fresh);
    }
    return seen;
  }

  Objects objects;

 private:
  static void add_step(rmopt_solver* solver, std::vector<double>& seen) {
    ok(rmopt_solver_step(solver, nullptr));
    ok(rmopt_solver_get_statistic(solver, "evaluations", &seen.emplace_back()));
    seen.resize(seen.size() + 4);
    ok(rmopt_solver_get_point(solver, &seen.back() - 3, 4));
  }
};

bool is_on_solver(const Function& function) { return function.count > 0 && function.parameters[0].type == kSolver; }

bool needs_a_point(const std::string& name) {
  return name.ends_with("_point") || name.ends_with("_array") || name.ends_with("_statistic");
}

// tests/abi holds the exports to the headers.
TEST(Table, HasEveryExportedFunction) {
  std::set<std::string> declared;
  for (const auto& file : std::filesystem::recursive_directory_iterator("include/rmopt")) {
    if (file.path().extension() != ".h") continue;
    const std::string header = fixtures::read_file(file.path());
    for (std::size_t at = 0; (at = header.find("\nRMOPT_API ", at)) != std::string::npos;) {
      at = header.find('(', at);
      const std::size_t begin = header.rfind("rmopt_", at);
      declared.insert(header.substr(begin, at - begin));
    }
  }
  for (const Function& function : functions()) EXPECT_EQ(declared.erase(function.name), 1U) << function.name;
  for (const std::string& name : declared) ADD_FAILURE() << name << " needs a row in tests/arguments/rows";
}

// Otherwise a refusal below could have another cause than its flaw.
TEST(Table, HasRightArgumentsInEveryRow) {
  for (const Function& function : functions()) {
    const Outcome outcome = Scene().call(function);
    EXPECT_EQ(outcome.message + outcome.broken_rule, "") << function.name;
  }
}

TEST(EveryFunction, RefusesEachBadArgumentShowsItAndChangesNothing) {
  const std::vector<double> untouched = Scene().behaviour();
  for (const Function& function : functions()) {
    Scene scene;
    for (const Flaw& flaw : flaws_of(function)) {
      const Outcome outcome = scene.call(function, flaw);
      const bool is_name =
          flaw.text != "NULL" && (flaw.parameter->type == kString || flaw.parameter->type == kOperations);
      const bool is_refused = outcome.status == (is_name ? RMOPT_UNKNOWN_NAME : RMOPT_INVALID_ARGUMENT);
      const bool is_shown = outcome.message.find(flaw.text.substr(0, 20)) != std::string::npos;
      EXPECT_TRUE(is_refused && is_shown && outcome.broken_rule.empty())
          << function.name << " with " << flaw.text.substr(0, 20) << (flaw.is_entry ? " in " : " as ")
          << flaw.parameter->name << ": " << rmopt_status_name(outcome.status) << ", " << outcome.message << " "
          << outcome.broken_rule;
    }
    EXPECT_EQ(scene.behaviour(), untouched) << function.name;
    scene.objects.destroy_all();
    for (const Context& context : scene.objects.contexts) EXPECT_EQ(context.kept, 0) << function.name;
  }
}

TEST(EveryFunction, TakesNullWhereItsHeaderAllows) {
  for (const Function& function : functions()) {
    for (const Parameter& parameter : function.parameters) {
      if (!parameter.is_optional) continue;
      const Outcome outcome = Scene().call(function, {&parameter, "NULL"});
      EXPECT_EQ(outcome.message + outcome.broken_rule, "") << function.name << ", " << parameter.name;
    }
  }
}

TEST(OutOfOrder, BeforeItsStartASolverRefusesToGiveResults) {
  for (const Function& function : functions()) {
    if (!is_on_solver(function)) continue;
    Scene scene(false);
    const Outcome outcome = scene.call(function);
    const rmopt_status expected = needs_a_point(function.name)          ? RMOPT_INVALID_STATE
                                  : function.name.ends_with("_iterate") ? RMOPT_INVALID_ARGUMENT
                                                                        : RMOPT_OK;
    EXPECT_EQ(outcome.status, expected) << function.name << ": " << outcome.message;
    EXPECT_EQ(outcome.broken_rule, "") << function.name;
  }
}

TEST(OutOfOrder, FromItsOwnCallbackASolverAnswersQueriesAndRefusesChanges) {
  const std::vector<double> untouched = Scene().behaviour();
  for (const Function& function : functions()) {
    const std::string& name = function.name;
    if (!is_on_solver(function) || name.ends_with("_destroy") || name.ends_with("_request_stop")) continue;
    Scene scene;
    Outcome outcome{RMOPT_INTERNAL_ERROR};
    Context& objective = scene.objects.contexts[0];
    objective.mishap = Mishap::kCallsBack;
    objective.delay = 0;
    objective.call_back = [&] { outcome = scene.call(function); };
    EXPECT_EQ(scene.behaviour(), untouched) << name;
    const bool is_query = name.starts_with("rmopt_solver_get_") || name.ends_with("_keep_alive");
    EXPECT_EQ(outcome.status, is_query ? RMOPT_OK : RMOPT_INVALID_STATE) << name << ": " << outcome.message;
    EXPECT_EQ(outcome.broken_rule, "") << name;
  }
}

TEST(OutOfOrder, AProblemWithNothingToMinimiseIsNeitherSolvedNorChecked) {
  for (const char* name : {"rmopt_solver_create", "rmopt_problem_check_gradient", "rmopt_problem_check_hessian"}) {
    Scene scene;
    ok(scene.call(function_named("rmopt_problem_create")).status);
    const Outcome outcome = scene.call(function_named(name));
    EXPECT_NE(outcome.status, RMOPT_OK) << name;
    EXPECT_EQ(outcome.broken_rule, "") << name;
  }
}

TEST(OutOfOrder, AModelKeepsItsObjective) {
  for (const char* name : {"objective", "batch_objective", "riemannian_derivatives"}) {
    Scene scene;
    ok(scene.call(function_named("rmopt_model_kohn_sham")).status);
    EXPECT_EQ(scene.call(function_named(std::string("rmopt_problem_set_") + name)).status, RMOPT_INVALID_STATE);
  }
}

TEST(Rules, NoticeAComplaintOfBlas) {
  const int before = lapack_complaints();
  double entry = 1;
  cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, -1, 1, 1, 1, &entry, 1, &entry, 1, 0, &entry, 1);
  EXPECT_EQ(lapack_complaints(), before + 1);
}

}  // namespace
