// What the run loop promises for every algorithm: repeatable runs, no allocation in a step, and no loss after a fault.
#include <cmath>
#include <set>
#include <stdexcept>
#include <thread>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"

namespace {

using namespace fixtures;

constexpr int64_t kRows = 40;
constexpr int64_t kCols = 3;

class RunLoop : public AlgorithmSuite {
 protected:
  // Ill-conditioned, so that no method is done in a hundred iterations.
  static Cost slow_cost() {
    Vector diagonal(kRows);
    for (int64_t i = 0; i < kRows; ++i) diagonal[i] = std::pow(1.3, i);
    return diagonal_cost(diagonal, kCols);
  }

  // Hands each call, by its number from 1, to `fault` after the cost has been written.
  Problem faulty(const std::function<int32_t(int call, double* cost, double* gradient)>& fault) {
    calls_ = 0;
    return sampled_problem(manifold_,
                           [this, fault, right = slow_cost()](const double* x, double* cost, double* gradient) {
                             std::array<double, kRows * kCols> unwanted{};
                             *cost = right(x, gradient != nullptr ? gradient : unwanted.data());
                             return fault(++calls_, cost, gradient);
                           });
  }

  void expect_sound_point(const Solver& solver) const {
    const Vector x = solver.point();
    EXPECT_LT(orthonormality_error({kRows, kCols, x}), 1e-13);
    if (samples() || std::isnan(solver["cost"])) return;
    Vector gradient(x.size());
    EXPECT_NEAR(solver["cost"], slow_cost()(x.data(), gradient.data()), 1e-8);
    for (const double cost : solver.history("cost")) EXPECT_LE(solver["cost"], cost + 1e-8);
  }

  const Manifold manifold_{rmopt_manifold_stiefel, kRows, kCols};
  const Problem problem_ = sampled_problem(manifold_, slow_cost());
  int calls_ = 0;
};

TEST_P(RunLoop, ARunIsTheSameWholeInStepsInPartsAndRepeated) {
  RMOPT_SOLVER_OR_SKIP(whole, problem_);
  whole.set("seed", 5).set("max_iterations", 100).run();
  const Vector point = whole.point();
  const Vector costs = whole.history("cost");

  const Solver stepped(problem_, GetParam());
  stepped.set("seed", 5).set("max_iterations", 100);
  while (stepped.step() == RMOPT_RUNNING) {
  }
  const Solver halves(problem_, GetParam());
  halves.set("seed", 5).set("max_iterations", size_of(costs) > 50 ? 50 : 5).run();
  halves.set("max_iterations", 100).run();
  const Solver rationed(problem_, GetParam());
  rationed.set("seed", 5).set("max_iterations", 100).set("max_evaluations", 17);
  EXPECT_EQ(rationed.run(), RMOPT_MAX_EVALUATIONS);
  EXPECT_EQ(rationed["evaluations"], 17);
  rationed.set("max_evaluations", 1000000).run();
  whole.start({}).run();

  for (const Solver& other : {stepped, halves, rationed, whole}) {
    EXPECT_EQ(other.point(), point);
    EXPECT_EQ(other.history("cost"), costs);
  }
}

TEST_P(RunLoop, SolversOnEightThreadsAndInsideACallbackMatchOneAlone) {
  RMOPT_SOLVER_OR_SKIP(alone, problem_);
  const auto solve = [&] {
    const Solver solver(problem_, GetParam());
    solver.set("max_iterations", 10).run();
    return solver.point();
  };
  alone.set("max_iterations", 10).run();
  std::vector<Vector> points(8);
  std::vector<std::thread> threads;
  for (Vector& point : points) threads.emplace_back([&] { point = solve(); });
  for (std::thread& thread : threads) thread.join();

  const Solver outer(faulty([&](int call, double*, double*) {
                       if (call == 3) points.push_back(solve());
                       return RMOPT_CONTINUE;
                     }),
                     GetParam());
  outer.set("max_iterations", 10).run();
  points.push_back(outer.point());
  ASSERT_EQ(points.size(), 10U);
  for (const Vector& point : points) EXPECT_EQ(point, alone.point());
}

TEST_P(RunLoop, AStepAllocatesNothing) {
  RMOPT_SOLVER_OR_SKIP(solver, faulty([](int, double*, double*) { return RMOPT_CONTINUE; }));
  solver.set("keep_iterates", 3).start({});
  const int64_t before = allocation_count();
  int32_t reason = RMOPT_RUNNING;
  for (int k = 0; k < 10; ++k) ASSERT_EQ(rmopt_solver_step(solver, &reason), RMOPT_OK);
  EXPECT_EQ(allocation_count(), before);
  EXPECT_EQ(solver["iterations"], 10);
}

TEST_P(RunLoop, NoPointIsEvaluatedTwice) {
  if (samples()) GTEST_SKIP();
  std::multiset<Vector> seen;
  RMOPT_SOLVER_OR_SKIP(solver, Problem(manifold_, [&, cost = slow_cost()](const double* x, double* gradient) {
                         seen.emplace(x, x + kRows * kCols);
                         return cost(x, gradient);
                       }));
  solver.set("max_iterations", 10).run();
  EXPECT_EQ(solver["evaluations"], static_cast<double>(seen.size()));
  EXPECT_EQ(std::set<Vector>(seen.begin(), seen.end()).size(), seen.size());
}

TEST_P(RunLoop, ACallbackThatFailsStopsOrThrowsIsNotCalledAgainAndLosesNothing) {
  constexpr int32_t kThrow = 99;
  for (const int32_t code : {int32_t{RMOPT_STOP}, -1, kThrow}) {
    for (int doomed = 2; doomed <= 25; ++doomed) {
      SCOPED_TRACE(testing::Message() << "code " << code << " at call " << doomed);
      RMOPT_SOLVER_OR_SKIP(solver, faulty([=](int call, double*, double*) -> int32_t {
                             if (call == doomed && code == kThrow) throw std::runtime_error("out of tea");
                             return call == doomed ? code : RMOPT_CONTINUE;
                           }));
      int32_t reason = RMOPT_RUNNING;
      const rmopt_status status = rmopt_solver_run(solver, &reason);
      EXPECT_EQ(reason, code == RMOPT_STOP ? RMOPT_USER_STOP : RMOPT_FAILED);
      EXPECT_EQ(status, code == RMOPT_STOP ? RMOPT_OK : RMOPT_CALLBACK_FAILED);
      EXPECT_NE(solver.message().find(code == kThrow ? "out of tea"
                                      : code == -1   ? "code -1"
                                                     : "request"),
                std::string::npos);
      EXPECT_EQ(calls_, doomed);
      expect_sound_point(solver);
      const int limit = static_cast<int>(solver["iterations"]) + 1;
      EXPECT_EQ(solver.set("max_iterations", limit).run(), RMOPT_MAX_ITERATIONS);
    }
  }
}

TEST_P(RunLoop, OneBadNumberAtAnyCallLeavesASoundPoint) {
  for (const bool in_gradient : {false, true}) {
    for (const double bad : {std::nan(""), HUGE_VAL}) {
      for (int doomed = 2; doomed <= 25; ++doomed) {
        SCOPED_TRACE(testing::Message() << bad << (in_gradient ? " in the gradient" : "") << " at call " << doomed);
        RMOPT_SOLVER_OR_SKIP(solver, faulty([=](int call, double* cost, double* gradient) {
                               if (call == doomed) *(in_gradient && gradient != nullptr ? gradient + 7 : cost) = bad;
                               return RMOPT_CONTINUE;
                             }));
        int32_t reason = RMOPT_RUNNING;
        const rmopt_status status = rmopt_solver_run(solver.set("max_iterations", 12), &reason);
        EXPECT_NE(reason, RMOPT_CONVERGED);
        EXPECT_TRUE(status == RMOPT_OK || status == RMOPT_NUMERICAL_FAILURE) << rmopt_last_error();
        EXPECT_TRUE(std::isfinite(solver["cost"]));
        expect_sound_point(solver);
      }
    }
  }
}

TEST_P(RunLoop, AnyAllocationMayFail) {
  const Problem problem = faulty([](int, double*, double*) { return RMOPT_CONTINUE; });
  RMOPT_SOLVER_OR_SKIP(reference, problem);
  reference.set("max_iterations", 3).run();
  for (int64_t k = 1;; ++k) {
    SCOPED_TRACE(k);
    const std::string name = GetParam();
    rmopt_solver* solver = nullptr;
    const auto solve = [&] {
      rmopt_status status = solver != nullptr ? RMOPT_OK : rmopt_solver_create(problem, name.c_str(), &solver);
      if (status == RMOPT_OK) status = rmopt_solver_set_int(solver, "max_iterations", 3);
      if (status == RMOPT_OK) status = rmopt_solver_set_int(solver, "keep_iterates", -1);
      return status == RMOPT_OK ? rmopt_solver_run(solver, nullptr) : status;
    };
    fail_allocation(k);
    const rmopt_status status = solve();
    fail_allocation(0);
    EXPECT_TRUE(status == RMOPT_OK || status == RMOPT_OUT_OF_MEMORY) << rmopt_last_error();
    Vector x(kRows * kCols);
    EXPECT_EQ(solve(), RMOPT_OK) << rmopt_last_error();
    EXPECT_EQ(rmopt_solver_get_point(solver, x.data(), size_of(x)), RMOPT_OK);
    EXPECT_EQ(x, reference.point());
    rmopt_solver_destroy(solver);
    if (status != RMOPT_OK) continue;
    EXPECT_GT(k, 10);
    break;
  }
}

RMOPT_FOR_EVERY_ALGORITHM(RunLoop);

}  // namespace
