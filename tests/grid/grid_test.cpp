// Every algorithm on every manifold and kind of problem, with default options. The manual's table comes from here.
#include <algorithm>
#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/generated.hpp"
#include "grid/tasks.hpp"

namespace {

using namespace fixtures;
using grid::Kind;

using Grid = AlgorithmSuite;

// The steps of these shrink on a schedule, so they gain digits ever more slowly.
bool is_sublinear(const std::string& algorithm) {
  return algorithm.find("stochastic") != std::string::npos || algorithm == "smoothing" || algorithm == "adam";
}

void expect_solved(const Solver& solver, const grid::Task& task) {
  const char* algorithm = nullptr;
  ok(rmopt_solver_get_algorithm(solver, &algorithm));
  int32_t reason = RMOPT_RUNNING;
  ASSERT_EQ(rmopt_solver_run(solver.start(task.start), &reason), RMOPT_OK) << rmopt_last_error();
  EXPECT_LT(solver["feasibility"], 1e-12);
  EXPECT_TRUE(reason == RMOPT_CONVERGED || (is_sublinear(algorithm) && reason == RMOPT_MAX_ITERATIONS))
      << solver.message();
  const double bound = !is_sublinear(algorithm) ? 1e-4 : reason == RMOPT_CONVERGED ? 1e-2 : 0.1;
  EXPECT_LT(task.error(solver.point()), bound) << solver.message();
}

// The message must give a reason, and name what would work or say that nothing does.
void expect_useful_refusal(const std::string& message, const grid::Task& task) {
  const std::size_t advice = message.rfind("; use ");
  if (advice == std::string::npos) {
    EXPECT_NE(message.find("no algorithm takes"), std::string::npos) << message;
    return;
  }
  const std::string first = message.substr(advice + 6, message.find_first_of(", ", advice + 6) - advice - 6);
  EXPECT_NO_THROW(Solver(task.problem, first)) << message;
}

TEST_P(Grid, EachCellIsSolvedOrRefusedWithAdvice) {
  for (const ManifoldCase& entry : typical_manifold_cases()) {
    for (std::size_t kind = 0; kind < grid::kKindNames.size(); ++kind) {
      SCOPED_TRACE(entry.name + ", " + grid::kKindNames[kind]);
      const std::optional<grid::Task> task = grid::make_task(entry, static_cast<Kind>(kind));
      if (!task) continue;
      if (const std::optional<Solver> solver = solver_for(task->problem)) {
        expect_solved(*solver, *task);
      } else {
        expect_useful_refusal(rmopt_last_error(), *task);
      }
    }
  }
}

RMOPT_FOR_EVERY_ALGORITHM(Grid);

// The manifolds on which an algorithm takes a kind of problem, or if that is shorter, those on which it does not.
std::string manifolds_taking(const std::string& algorithm, Kind kind) {
  std::array<std::string, 2> lists;
  for (const ManifoldCase& entry : typical_manifold_cases()) {
    const std::optional<grid::Task> task = grid::make_task(entry, kind);
    rmopt_solver* solver = nullptr;
    std::string& list = lists[task && rmopt_solver_create(task->problem, algorithm.c_str(), &solver) == RMOPT_OK];
    const std::size_t sizes = entry.name.find_first_of("0123456789");
    const std::string name = entry.name.substr(0, sizes != std::string::npos ? sizes - 1 : sizes);
    if (!list.ends_with(", " + name)) list += (list.empty() ? "" : ", ") + name;
    rmopt_solver_destroy(solver);
  }
  const auto& [refused, taken] = lists;
  if (refused.empty()) return "all";
  return taken.size() <= refused.size() ? taken : "all but " + refused;
}

TEST(Grid, TheManualsTableIsUpToDate) {
  const std::string page = read_file("docs/compatibility.md");
  std::string table = "| Algorithm |";
  for (const char* kind : grid::kKindNames) table += std::string(" ") + kind + " |";
  table += "\n|---|---|---|---|---|---|---|\n";
  std::vector<std::string> groups;
  const auto letter = [](std::size_t index) { return std::string(1, static_cast<char>('A' + index)); };
  for (const std::string& algorithm : algorithm_names()) {
    table += "| `" + algorithm + "` |";
    for (std::size_t kind = 0; kind < grid::kKindNames.size(); ++kind) {
      std::string cell = manifolds_taking(algorithm, static_cast<Kind>(kind));
      if (!cell.empty() && cell != "all") {
        if (std::count(groups.begin(), groups.end(), cell) == 0) groups.push_back(cell);
        cell = letter(std::find(groups.begin(), groups.end(), cell) - groups.begin());
      }
      table += " " + cell + " |";
    }
    table += "\n";
  }
  table += "\n| Group | Manifolds |\n|---|---|\n";
  for (std::size_t index = 0; index < groups.size(); ++index)
    table += "| " + letter(index) + " | " + groups[index] + " |\n";
  EXPECT_TRUE(is_up_to_date("docs/compatibility.md", page.substr(0, page.find("| Algorithm |")) + table));
}

}  // namespace
