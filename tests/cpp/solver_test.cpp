// Problems, solvers and the catalogue.
#include <algorithm>
#include <utility>

#include "expectations.hpp"

namespace {

using namespace rmopt;

TEST(Solver, StepsResumesAndReports) {
  Solver solver(Problem(manifolds::sphere(4), rayleigh), "lbfgs");
  const Vector start{0.5, 0.5, 0.5, 0.5};
  solver.set("max_iterations", 2).set("keep_iterates", -1).start(start);
  EXPECT_TRUE(near(solver.array("gradient"), {-1.5, -0.5, 0.5, 1.5}));
  EXPECT_EQ(solver.step(), StopReason::kRunning);
  EXPECT_EQ(solver.run(), StopReason::kMaxIterations);
  EXPECT_EQ(solver.history("cost").size(), 3U);
  EXPECT_EQ(solver.history("cost")[0], 2.5);
  EXPECT_EQ(solver.iterate(0), start);
  EXPECT_EQ(solver.iterate(2), solver.point());

  solver.set("max_iterations", 100).request_stop();
  EXPECT_EQ(solver.run(), StopReason::kUserStop);
  EXPECT_EQ(solver.run(), StopReason::kConverged);
  EXPECT_EQ(to_string(solver.stop_reason()), "converged");
  EXPECT_NEAR(solver.statistic("cost"), 1, 1e-12);
  EXPECT_EQ(solver.algorithm(), "lbfgs");
  EXPECT_NE(solver.report().find(solver.message()), std::string::npos);
  EXPECT_EQ(solver.set("seed", 7).start().statistic("iterations"), 0);
  EXPECT_TRUE(near(solver.point(), manifolds::sphere(4).random_point(7)));
  EXPECT_FAILS(kInvalidArgument, "0", solver.start(Vector()));
}

TEST(Solver, SetTakesAnyNumberThatLosesNothing) {
  Solver solver(Problem(manifolds::sphere(3), rayleigh), "lbfgs");
  solver.set("max_seconds", 5).set("max_iterations", 1e4).set("line_search", "backtracking");
  solver.set("seed", INT64_MAX);
  EXPECT_EQ(solver.get_real("max_seconds"), 5);
  EXPECT_EQ(solver.get_int("max_iterations"), 10000);
  EXPECT_EQ(solver.get_int("seed"), INT64_MAX);
  EXPECT_EQ(solver.get_string("line_search"), "backtracking");
  EXPECT_FAILS(kInvalidArgument, "\"max_iterations\" is 2.5", solver.set("max_iterations", 2.5));
  EXPECT_FAILS(kInvalidArgument, "below 2^63", solver.set("seed", UINT64_MAX));
  EXPECT_FAILS(kInvalidArgument, "nan", solver.set("seed", std::nan("")));
  EXPECT_FAILS(kInvalidArgument, "line_search", solver.set("line_search", 1));
  EXPECT_FAILS(kUnknownName, "did you mean \"tolerance\"", solver.set("tolerence", 1e-6));
}

TEST(Solver, ProgressAndLogFollowItWhenItMoves) {
  Vector costs;
  std::string log;
  Solver first(Problem(manifolds::sphere(4), rayleigh));
  first.set_log([&](std::string_view line) { log += line; }).set_progress([&](const Solver& running) {
    costs.push_back(rayleigh(running.point(), {}));
    return costs.size() == 2 ? Reply::kStop : Reply::kContinue;
  });
  Solver solver = std::move(first);
  EXPECT_EQ(solver.run(), StopReason::kUserStop);
  EXPECT_TRUE(near(costs, ConstSpan(solver.history("cost")).subspan(1, 2)));
  EXPECT_NE(log.find("cost"), std::string::npos);
  log.clear();
  EXPECT_EQ(solver.set_progress(nullptr).set_log(nullptr).run(), StopReason::kConverged);
  EXPECT_TRUE(costs.size() == 2 && log.empty());
}

TEST(Problem, ItsHessianAndPreconditionerAreCheckedAndUsed) {
  Problem problem(manifolds::sphere(3), rayleigh);
  int preconditioned = 0;
  problem.set_hessian([](ConstSpan, ConstSpan v, Span product) { rayleigh(v, product); });
  problem.set_preconditioner([&](ConstSpan, ConstSpan tangent, Span result) {
    ++preconditioned;
    assign(result, tangent);
  });
  EXPECT_TRUE(problem.check_gradient().passed);
  EXPECT_NEAR(problem.check_gradient({0.6, 0, 0.8}, 1).slope, 2, 0.2);
  EXPECT_TRUE(problem.check_hessian().passed);
  Solver solver(problem, "trust_region");
  EXPECT_EQ(solver.run(), StopReason::kConverged);
  EXPECT_TRUE(solver.statistic("hessian_products") > 0 && preconditioned > 0);
  // Read as a Riemannian Hessian, it lacks the curvature of the sphere.
  const DerivativeCheck check = problem.set_riemannian_derivatives(true).check_hessian({0.6, 0, 0.8});
  EXPECT_FALSE(check.passed) << check.verdict;
  EXPECT_FAILS(kInvalidState, "Hessian", problem.set_hessian(nullptr).check_hessian());
}

TEST(Problem, ACostAloneGivesAMinimumAndShowsASaddle) {
  Problem problem(manifolds::sphere(3));
  problem.set_objective([](ConstSpan x, Span) { return x[0] * x[0] + 2 * x[1] * x[1] + 4 * x[2] * x[2]; });
  Solver solver(problem.set_differences(true));
  EXPECT_EQ(solver.run(), StopReason::kConverged);
  EXPECT_NEAR(solver.statistic("cost"), 1, 1e-12);
  Vector direction(3);
  EXPECT_NEAR(problem.least_eigenvalue(Vector{0, 1, 0}, direction), -2, 1e-3);
  EXPECT_NEAR(std::abs(direction[0]), 1, 1e-3);
}

TEST(Problem, ABatchObjectiveGetsItsSamples) {
  const Vector data{1, 2, 6};
  Problem problem(manifolds::euclidean(1));
  problem.set_batch_objective(
      [&](ConstSpan x, IndexSpan samples, Span gradient) {
        double mean = 0;
        for (const Index sample : samples) mean += data.at(sample) / static_cast<double>(samples.size());
        if (!gradient.empty()) assign(gradient, {x[0] - mean});
        return x[0] * (x[0] / 2 - mean);
      },
      3);
  EXPECT_TRUE(near(minimiser(problem, "lbfgs"), {3}, 1e-7));
}

TEST(Problem, BlockCallbacksGetTheWholePointAndWriteOneBlock) {
  const Vector target{1, 2, 3, 3, 4, 7};
  Problem problem(manifolds::product({manifolds::euclidean(3), manifolds::sphere(2), manifolds::euclidean(1)}),
                  distance_to(target));
  Vector lambdas;
  int surrogates = 0, evaluations = 0;
  problem.set_block_update(0, [&](ConstSpan x, double lambda, Span updated) {
    EXPECT_EQ(x.size(), 6);
    lambdas.push_back(lambda);
    assign(updated, {1, 2, 3});
  });
  problem.set_block_linear_surrogate(1, [&](ConstSpan, Span r) {
    ++surrogates;
    assign(r, {1.5, 2});
  });
  problem.set_block_objective(2, [&](ConstSpan x, Span gradient) {
    ++evaluations;
    return distance_to({7})(x.subspan(5, 1), gradient);
  });
  problem.set_block_surrogate(2, "euclidean_proximal").set_block_lambda(2, 1, 0.5);
  problem.set_block_schedule(0, [](Index sweep) { return static_cast<double>(10 + sweep); });
  EXPECT_TRUE(near(minimiser(problem, "block_mm"), {1, 2, 3, 0.6, 0.8, 7}, 1e-5));
  EXPECT_TRUE(near(ConstSpan(lambdas).subspan(0, 2), {10, 11}));
  EXPECT_TRUE(surrogates > 0 && evaluations > 0);
  EXPECT_FAILS(kInvalidArgument, "3", problem.set_block_update(3, nullptr));
}

TEST(Catalogue, ListsWhatASolverTakesAndGives) {
  const auto named = [](const auto& list, const char* name) {
    return list.at(std::find_if(list.begin(), list.end(), [&](auto& x) { return x.name == name; }) - list.begin());
  };
  EXPECT_NE(named(algorithms(), "lbfgs").help.find("BFGS"), std::string::npos);
  const OptionInfo search = named(options("lbfgs"), "line_search");
  EXPECT_EQ(search.type, OptionType::kString);
  EXPECT_EQ(search.default_value, Solver(Problem(manifolds::sphere(2), rayleigh), "lbfgs").get_string("line_search"));
  EXPECT_NE(search.range.find("backtracking"), std::string::npos);
  EXPECT_NE(named(statistics(), "cost").help.find("objective"), std::string::npos);
  const std::string release = version();
  EXPECT_EQ(std::count(release.begin(), release.end(), '.'), 2);
  EXPECT_TRUE(kernel_set() == "baseline" || kernel_set() == "avx2" || kernel_set() == "avx512");
  EXPECT_EQ(to_string(Status::kNotOnManifold), "not_on_manifold");
  EXPECT_FAILS(kUnknownName, "lbfgs", options("lbgfs"));
}

}  // namespace
