// The rules of the C boundary: what is refused, who owns what, and what a solver tells.
#include <cmath>
#include <thread>

#include "fixtures/algorithms.hpp"
#include "fixtures/maps.hpp"

namespace {

using namespace fixtures;

class Boundary : public testing::Test {
 protected:
  const Solver solver_{quadratic_on_sphere(), "lbfgs"};
  const Vector start_{0.48, 0.6, 0.64};
};

TEST_F(Boundary, ABadOptionIsRefusedByNameAndChangesNothing) {
  EXPECT_EQ(
      refusal(rmopt_solver_set_int(solver_, "max_iteration", 5), RMOPT_UNKNOWN_NAME, "did you mean \"max_iterations\""),
      "");
  EXPECT_EQ(refusal(rmopt_solver_set_real(solver_, "max_iterations", 5), RMOPT_INVALID_ARGUMENT, "an integer"), "");
  EXPECT_EQ(refusal(rmopt_solver_set_int(solver_, "max_iterations", -5), RMOPT_INVALID_ARGUMENT, "is -5"), "");
  EXPECT_EQ(refusal(rmopt_solver_set_real(solver_, "tolerance", NAN), RMOPT_INVALID_ARGUMENT, "\"tolerance\""), "");
  EXPECT_EQ(refusal(rmopt_solver_set_string(solver_, "line_search", "wolf"), RMOPT_UNKNOWN_NAME, "\"wolfe\""), "");
  EXPECT_EQ(refusal(rmopt_solver_set_string(solver_, nullptr, "wolfe"), RMOPT_INVALID_ARGUMENT, "option is NULL"), "");
  int64_t limit = 0;
  ok(rmopt_solver_get_int(solver_, "max_iterations", &limit));
  EXPECT_EQ(limit, 10000);
}

TEST_F(Boundary, AutoRestoresAnAutomaticOption) {
  double tolerance = 0;
  ok(rmopt_solver_get_real(solver_.set("tolerance", 0.5), "tolerance", &tolerance));
  EXPECT_EQ(tolerance, 0.5);
  ok(rmopt_solver_get_real(solver_.set("tolerance", "auto"), "tolerance", &tolerance));
  EXPECT_TRUE(std::isnan(tolerance));
}

TEST_F(Boundary, UnknownNamesGetTheNearestRightOneAndANullHandle) {
  rmopt_solver* made = solver_;
  EXPECT_EQ(refusal(rmopt_solver_create(quadratic_on_sphere(), "lbgfs", &made), RMOPT_UNKNOWN_NAME, "\"lbfgs\""), "");
  EXPECT_EQ(made, nullptr);
  double value = 0;
  EXPECT_EQ(refusal(rmopt_solver_get_statistic(solver_, "costs", &value), RMOPT_UNKNOWN_NAME, "\"cost\""), "");
}

TEST_F(Boundary, QueriesBeforeTheStartAndArraysOfTheWrongLengthAreRefused) {
  Vector x(4);
  EXPECT_EQ(refusal(rmopt_solver_get_point(solver_, x.data(), 3), RMOPT_INVALID_STATE, "no point yet"), "");
  EXPECT_EQ(refusal(rmopt_solver_start(solver_, x.data(), 4), RMOPT_INVALID_ARGUMENT, "size of start is 4"), "");
  solver_.run();
  EXPECT_EQ(refusal(rmopt_solver_get_point(solver_, x.data(), 4), RMOPT_INVALID_ARGUMENT, "size of x is 4"), "");
  EXPECT_EQ(refusal(rmopt_solver_get_point(solver_, nullptr, 3), RMOPT_INVALID_ARGUMENT, "x is NULL"), "");
  EXPECT_EQ(
      refusal(rmopt_solver_get_history(solver_, "cost", x.data(), 1, nullptr), RMOPT_INVALID_ARGUMENT, "capacity is 1"),
      "");
}

TEST_F(Boundary, ANearStartIsProjectedAndARowMajorOneGetsAHint) {
  EXPECT_NEAR(norm(solver_.start({0.577, 0.577, 0.577}).point()), 1, 1e-15);
  const Manifold stiefel(rmopt_manifold_stiefel, 100, 3);
  const Solver solver(Problem(stiefel, diagonal_cost(Vector(100, 1), 3)), "auto");
  const Vector by_rows = transposed({100, 3, stiefel.random_point(1)}).values;
  EXPECT_EQ(refusal(rmopt_solver_start(solver, by_rows.data(), 300), RMOPT_NOT_ON_MANIFOLD, "row-major"), "");

  const Solver pair(
      Problem(Manifold(rmopt_manifold_power, Manifold(rmopt_manifold_sphere, 2), 2), diagonal_cost(Vector(4, 1))),
      "auto");
  const Vector second_is_off{1, 0, 1, 1};
  EXPECT_EQ(refusal(rmopt_solver_start(pair, second_is_off.data(), 4), RMOPT_NOT_ON_MANIFOLD, "block 1 of start"), "");
}

TEST_F(Boundary, ACallbackThatRunsItsOwnSolverIsRefusedAndTheRunGoesOn) {
  const auto meddle = [](const rmopt_solver* solver, void* status) -> int32_t {
    *static_cast<rmopt_status*>(status) = rmopt_solver_run(const_cast<rmopt_solver*>(solver), nullptr);
    return RMOPT_CONTINUE;
  };
  rmopt_status status = RMOPT_OK;
  ok(rmopt_solver_set_progress(solver_, meddle, &status));
  EXPECT_EQ(solver_.run(), RMOPT_CONVERGED);
  EXPECT_EQ(status, RMOPT_INVALID_STATE);
}

TEST_F(Boundary, ACallbackMayDestroyItsOwnSolver) {
  rmopt_solver* solver = nullptr;
  ok(rmopt_solver_create(quadratic_on_sphere(), "lbfgs", &solver));
  const auto destroy = [](const rmopt_solver* own, void*) -> int32_t {
    rmopt_solver_destroy(const_cast<rmopt_solver*>(own));
    return RMOPT_CONTINUE;
  };
  ok(rmopt_solver_set_progress(solver, destroy, nullptr));
  int32_t reason = RMOPT_RUNNING;
  ok(rmopt_solver_run(solver, &reason));
  EXPECT_EQ(reason, RMOPT_USER_STOP);
}

TEST_F(Boundary, WhatIsKeptAliveIsReleasedOnceWithTheLastOwner) {
  int releases = 0;
  const auto count = [](void* user) { ++*static_cast<int*>(user); };
  rmopt_solver* solver = nullptr;
  {
    const Problem problem = quadratic_on_sphere();
    ok(rmopt_problem_keep_alive(problem, &releases, count));
    ok(rmopt_manifold_keep_alive(problem.manifold(), &releases, count));
    ok(rmopt_solver_create(problem, "auto", &solver));
    ok(rmopt_solver_keep_alive(solver, &releases, count));
  }
  ok(rmopt_solver_run(solver, nullptr));
  EXPECT_EQ(releases, 0);
  rmopt_solver_destroy(solver);
  EXPECT_EQ(releases, 3);
}

TEST_F(Boundary, ASolverKeepsItsSnapshotAndCallbacksGetClearedOutputs) {
  const Problem problem(Manifold(rmopt_manifold_sphere, 3));
  problem.set_objective([right = diagonal_cost({1, 2, 3})](const double* x, double* cost, double* gradient) {
    Vector unwanted(3);
    if (!std::isnan(*cost) || (gradient != nullptr && Vector(gradient, gradient + 3) != unwanted)) return -1;
    *cost = right(x, gradient != nullptr ? gradient : unwanted.data());
    return int{RMOPT_CONTINUE};
  });
  const Solver solver(problem, "auto");
  problem.set_objective([](const double*, double*, double*) { return -1; });
  EXPECT_EQ(solver.run(), RMOPT_CONVERGED);
}

TEST_F(Boundary, TheLastErrorBelongsToItsThreadAndOutlastsASuccess) {
  rmopt_solver_set_int(solver_, "mine", 1);
  std::thread([] { rmopt_solver_run(nullptr, nullptr); }).join();
  solver_.run();
  EXPECT_NE(std::string(rmopt_last_error()).find("\"mine\""), std::string::npos);
}

TEST_F(Boundary, HistoryAndKeptIteratesDescribeEachIteration) {
  solver_.set("keep_iterates", -1).set("keep_history", 2).set("reserve_history", 2).start(start_).run();
  const Vector costs = solver_.history("cost");
  ASSERT_EQ(size_of(costs), solver_["iterations"] + 1);
  for (int64_t k = 0; k < size_of(costs); ++k) {
    Vector gradient(3);
    EXPECT_EQ(costs[k], diagonal_cost({1, 2, 3})(solver_.iterate(k).data(), gradient.data()));
    EXPECT_LT(solver_.history("feasibility")[k], 1e-15);
  }
  const Vector last = solver_.point();
  solver_.set("keep_iterates", 2).start(start_).run();
  EXPECT_EQ(solver_.iterate(size_of(costs) - 1), last);
  Vector x(3);
  EXPECT_EQ(refusal(rmopt_solver_get_iterate(solver_, 0, x.data(), 3), RMOPT_INVALID_ARGUMENT, "keep_iterates"), "");
}

TEST_F(Boundary, TheLogHasAnAlignedLineForEachIterationAndAReport) {
  using Lines = std::vector<std::string>;
  Lines lines;
  const auto keep = [](const char* line, void* user) { static_cast<Lines*>(user)->emplace_back(line); };
  ok(rmopt_solver_set_log(solver_, keep, &lines));
  solver_.set("max_iterations", 3).run();
  ASSERT_GT(lines.size(), 8U);
  for (int k = 0; k <= 3; ++k) {
    EXPECT_EQ(std::stoi(lines[2 + k]), k);
    EXPECT_EQ(lines[2 + k].size(), lines[1].size());
  }
  EXPECT_EQ(lines[7], solver_.message());
}

TEST_F(Boundary, NothingIsPrintedUnlessAskedFor) {
  for (const int verbosity : {0, 1}) {
    testing::internal::CaptureStderr();
    (verbosity > 0 ? solver_.set("verbosity", verbosity) : solver_).start(start_).run();
    EXPECT_EQ(testing::internal::GetCapturedStderr().find("converged") != std::string::npos, verbosity > 0);
  }
}

TEST_F(Boundary, ASmallChangeARequestAndATimeLimitEachHaveTheirReason) {
  EXPECT_EQ(solver_.set("step_tolerance", 0.1).start(start_).run(), RMOPT_SMALL_CHANGE);
  EXPECT_EQ(solver_.set("step_tolerance", 0.0).set("cost_tolerance", 0.1).start(start_).run(), RMOPT_SMALL_CHANGE);
  ok(rmopt_solver_request_stop(solver_.set("cost_tolerance", 0.0)));
  EXPECT_EQ(solver_.run(), RMOPT_USER_STOP);
  EXPECT_EQ(solver_.set("max_seconds", 0.0).run(), RMOPT_MAX_SECONDS);
  EXPECT_EQ(solver_.set("max_seconds", HUGE_VAL).run(), RMOPT_CONVERGED);
}

Problem problem_for(const std::string& algorithm) {
  const Manifold sphere(rmopt_manifold_sphere, 3);
  const Vector points{1, 0, 0, 0, 1, 0, 0, 0, 1};
  if (algorithm == "cyclic_proximal_point")
    return Problem::model(rmopt_model_geodesic_median, sphere, points.data(), 3, 3, nullptr);
  if (algorithm == "levenberg_marquardt")
    return least_squares(sphere, linear_residuals(gaussian(4, 3, 1), {1, 2, 3, 4}));
  return quadratic_on_sphere();
}

TEST(Catalogue, EveryListedOptionAndStatisticCanBeUsed) {
  for (const std::string& algorithm : algorithm_names()) {
    SCOPED_TRACE(algorithm);
    const Solver solver(problem_for(algorithm), algorithm);
    int64_t count = 0;
    ok(rmopt_option_count(algorithm.c_str(), &count));
    EXPECT_GT(count, 8);
    for (int64_t i = 0; i < count; ++i) {
      const char* name = nullptr;
      const char* initial = nullptr;
      int32_t type = 0;
      ok(rmopt_option_at(algorithm.c_str(), i, &name, &type, &initial, nullptr, nullptr));
      if (type == RMOPT_OPTION_STRING || initial == std::string("auto")) {
        solver.set(name, initial);
      } else if (type == RMOPT_OPTION_REAL) {
        solver.set(name, std::stod(initial));
      } else {
        ok(rmopt_solver_set_int(solver, name, std::stoll(initial)));
      }
    }
    solver.step();
    ok(rmopt_statistic_count(algorithm.c_str(), &count));
    for (int64_t i = 0; i < count; ++i) {
      const char* name = nullptr;
      ok(rmopt_statistic_at(algorithm.c_str(), i, &name, nullptr));
      EXPECT_FALSE(std::isnan(solver[name])) << name;
    }
  }
}

}  // namespace
