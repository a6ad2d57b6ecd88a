// Manifolds from callbacks, and the check that finds their mistakes.
#include <gtest/gtest.h>

#include <atomic>
#include <cmath>
#include <thread>

#include "fixtures/algorithms.hpp"
#include "fixtures/custom_manifolds.hpp"
#include "fixtures/manifold_catalogue.hpp"

namespace fixtures {
namespace {

using In = const double* const*;

std::string verdict_on(const CustomDefinition& definition, int seed) {
  int32_t passed = -1;
  const char* verdict = nullptr;
  ok(rmopt_manifold_check(definition.make(), nullptr, 0, seed, &passed, &verdict));
  return std::to_string(passed) + " " + verdict;
}

void expect_caught(const CustomDefinition& definition, const std::string& words) {
  for (int seed = 0; seed < 5; ++seed) {
    const std::string verdict = verdict_on(definition, seed);
    EXPECT_TRUE(verdict[0] == '0' && verdict.find(words) != std::string::npos) << words << " | " << verdict;
  }
}

// The same geometry, with one operation's output off by 1%.
CustomDefinition spoiled(CustomDefinition definition, const std::string& operation) {
  const int64_t size = operation == "inner" || operation == "distance" ? 1 : definition.size;
  definition.operations[operation] = [size, right = definition.operations.at(operation)](In in, double* out) {
    const int32_t code = right(in, out);
    for (int64_t i = 0; i < size; ++i) out[i] *= 1.01;
    return code;
  };
  return definition;
}

CustomDefinition replaced(CustomDefinition definition, const std::string& operation,
                          std::function<int32_t(In, double*)> function) {
  definition.operations[operation] = std::move(function);
  return definition;
}

auto copy_of_input(int index) {
  return [index](In in, double* out) -> int32_t {
    std::copy_n(in[index], 3, out);
    return RMOPT_CONTINUE;
  };
}

TEST(ManifoldCheck, NamesTheOperationThatIsOffByOnePercent) {
  for (const char* name : {"project", "retract", "nearest_point", "hessian", "exp", "log", "inverse_retract",
                           "retraction_derivative", "retraction_derivative_adjoint"}) {
    expect_caught(spoiled(custom_sphere(), name), std::string(": ") + name + " should");
  }
  for (const char* name : {"gradient", "hessian", "transport", "log"}) {
    expect_caught(spoiled(custom_quadrant(), name), std::string(": ") + name + " should");
  }
  expect_caught(spoiled(custom_quadrant(), "inner"), "inner(gradient(g), v)");
}

TEST(ManifoldCheck, CatchesTheUsualMistakes) {
  const CustomDefinition sphere = custom_sphere();
  const auto project = sphere.operations.at("project");
  const auto add = [](In in, double* out) -> int32_t {
    for (int i = 0; i < 3; ++i) out[i] = in[0][i] + in[1][i];
    return RMOPT_CONTINUE;
  };
  const auto without_curvature = [=](In in, double* out) {
    const double* const arguments[] = {in[0], in[2]};
    return project(arguments, out);
  };
  const auto chord = [](In in, double* out) -> int32_t {
    *out = distance(Vector(in[0], in[0] + 3), Vector(in[1], in[1] + 3));
    return RMOPT_CONTINUE;
  };
  const auto nothing = [](In, double*) -> int32_t { return RMOPT_CONTINUE; };
  expect_caught(replaced(sphere, "project", copy_of_input(1)), "has rank 3");
  expect_caught(replaced(sphere, "project", nothing), "has rank 0");
  expect_caught(replaced(sphere, "retract", add), "retract should give a point of the manifold");
  expect_caught(replaced(sphere, "retract", copy_of_input(0)), "retract should leave x with the velocity v");
  expect_caught(replaced(sphere, "hessian", without_curvature), "second derivative");
  expect_caught(replaced(sphere, "transport", copy_of_input(2)), "transport should give a tangent");
  expect_caught(replaced(sphere, "exp", sphere.operations.at("retract")), "constant speed");
  expect_caught(replaced(sphere, "distance", chord), "distance should be the norm of log");
  expect_caught(replaced(sphere, "distance", nothing), "never written");
  expect_caught(replaced(sphere.only({"project", "random_point"}), "retract", add),
                "retract should keep to the manifold");

  CustomDefinition boastful = replaced(custom_quadrant(), "retract", [](In in, double* out) -> int32_t {
    for (int i = 0; i < 2; ++i) out[i] = in[0][i] + in[1][i];
    return RMOPT_CONTINUE;
  });
  EXPECT_EQ(verdict_on(boastful, 1)[0], '1');
  boastful.properties = RMOPT_MANIFOLD_SECOND_ORDER;
  expect_caught(boastful, "to second order");
}

TEST(CustomManifold, TheDefaultHessianIsRightToNineDigits) {
  const Manifold exact(rmopt_manifold_sphere, 3);
  const Vector x = exact.random_point(1);
  const auto hessian = [&](const Manifold& manifold) {
    Vector out(3);
    ok(rmopt_manifold_hessian(manifold, x.data(), Vector{1, 2, 3}.data(), Vector{3, -1, 2}.data(),
                              exact.random_tangent(x, 2).data(), 3, out.data()));
    return out;
  };
  EXPECT_LE(distance(hessian(custom_sphere().only({"project", "nearest_point"}).make()), hessian(exact)), 1e-9);
}

TEST(CustomManifold, WithTwoCallbacksItNeedsAStartAndNothingElse) {
  const Manifold manifold = custom_sphere().only({"project", "retract"}).make();
  const Solver solver(Problem(manifold, diagonal_cost({1, 2, 3})), "auto");
  EXPECT_EQ(refusal(rmopt_solver_start(solver, nullptr, 0), RMOPT_UNSUPPORTED, "give a point to start from"), "");
  EXPECT_EQ(solver.start({0.6, 0, 0.8}).run(), RMOPT_CONVERGED);
  EXPECT_NEAR(solver["cost"], 1, 1e-10);
}

class OnACustomSphere : public AlgorithmSuite {};

TEST_P(OnACustomSphere, AnAlgorithmDoesAsWellAsOnTheBuiltInOne) {
  CustomDefinition definition = custom_sphere();
  definition.properties |= RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS | RMOPT_MANIFOLD_SECOND_ORDER;
  RMOPT_SOLVER_OR_SKIP(built_in, quadratic_on_sphere());
  const Solver custom(sampled_problem(definition.make(), diagonal_cost({1, 2, 3})), GetParam());
  const Vector start{0.48, 0.6, 0.64};
  built_in.set("max_iterations", 300).start(start).run();
  custom.set("max_iterations", 300).start(start).run();
  EXPECT_LT(custom["cost"], 1.5);
  EXPECT_NEAR(custom["cost"], built_in["cost"], 1e-6 + 0.1 * (built_in["cost"] - 1));
}

RMOPT_FOR_EVERY_ALGORITHM(OnACustomSphere);

TEST(CustomManifold, ACallbackMayFailStopOrAskForAShorterStep) {
  for (const int32_t code : {int32_t{RMOPT_UNDEFINED}, int32_t{RMOPT_STOP}, -7}) {
    int calls = 0;
    const auto retract = [&, right = custom_sphere().operations.at("retract")](In in, double* out) {
      return ++calls == 3 ? code : right(in, out);
    };
    const Solver solver(Problem(replaced(custom_sphere(), "retract", retract).make(), diagonal_cost({1, 2, 3})),
                        "lbfgs");
    int32_t stop = 0;
    const rmopt_status status = rmopt_solver_run(solver.start({0.48, 0.6, 0.64}), &stop);
    EXPECT_EQ(stop, code == RMOPT_UNDEFINED ? RMOPT_CONVERGED : code == RMOPT_STOP ? RMOPT_USER_STOP : RMOPT_FAILED);
    EXPECT_EQ(calls > 3, code == RMOPT_UNDEFINED);
    EXPECT_NEAR(norm(solver.point()), 1, 1e-15);
    if (code < 0) {
      EXPECT_EQ(refusal(status, RMOPT_CALLBACK_FAILED, "\"retract\" callback failed with code -7"), "");
    }
  }
}

TEST(CustomManifold, ANaNFromACallbackIsBlamedOnIt) {
  const auto broken = [](In, double* out) -> int32_t {
    out[1] = NAN;
    return RMOPT_CONTINUE;
  };
  const Solver solver(Problem(replaced(custom_sphere(), "project", broken).make(), diagonal_cost({1, 2, 3})), "lbfgs");
  EXPECT_EQ(refusal(rmopt_solver_run(solver, nullptr), RMOPT_NUMERICAL_FAILURE, "\"project\" callback of MySphere"),
            "");
}

TEST(CustomManifold, CallbacksRunOnTheCallingThreadEvenInALargePower) {
  std::atomic<int> strays = 0;
  const auto project = [&, caller = std::this_thread::get_id(), right = custom_sphere().operations.at("project")](
                           In in, double* out) {
    if (std::this_thread::get_id() != caller || in[0] == in[1] || in[1] == out || out[0] != 0) ++strays;
    return right(in, out);
  };
  const Manifold power(rmopt_manifold_power, replaced(custom_sphere(), "project", project).make(), 6000);
  const Solver solver(planted_problem({}, power, power.random_point(3)), "lbfgs");
  EXPECT_EQ(solver.set("threads", 2).set("max_iterations", 1).run(), RMOPT_MAX_ITERATIONS);
  EXPECT_EQ(strays, 0);
}

TEST(CustomManifold, ItsCallbacksLiveAsLongAsAnySolverOnAProductOfIt) {
  bool is_released = false;
  std::optional<Solver> solver;
  {
    const Manifold sphere = custom_sphere().make();
    ok(rmopt_manifold_keep_alive(sphere, &is_released, [](void* flag) { *static_cast<bool*>(flag) = true; }));
    const Manifold product(rmopt_manifold_with_retraction, product_of({sphere}), "custom");
    solver.emplace(Problem(product, diagonal_cost({1, 2, 3})), "lbfgs");
  }
  EXPECT_EQ(solver->run(), RMOPT_CONVERGED);
  EXPECT_FALSE(is_released);
  solver.reset();
  EXPECT_TRUE(is_released);
}

TEST(CustomManifold, ADefinitionThatCannotWorkIsRefused) {
  const rmopt_geometry_fn stub = [](In, double*, void*) -> int32_t { return RMOPT_CONTINUE; };
  std::vector<rmopt_geometry_fn> callbacks(3, stub);
  const auto define = [&](const std::vector<const char*>& names, int64_t rows = 3, int64_t dimension = 2,
                          int32_t properties = 0) {
    rmopt_manifold* out = nullptr;
    const rmopt_status status = rmopt_manifold_custom("Mine", rows, 2, dimension, properties, names.data(),
                                                      callbacks.data(), std::ssize(names), nullptr, &out);
    rmopt_manifold_destroy(out);
    return status;
  };
  const auto expect_invalid = [](rmopt_status status, const char* words) {
    EXPECT_EQ(refusal(status, RMOPT_INVALID_ARGUMENT, words), "");
  };
  EXPECT_EQ(define({"project", "exp"}, 3, 12, RMOPT_MANIFOLD_COMPLEX), RMOPT_OK);
  EXPECT_EQ(refusal(define({"project", "retrac"}), RMOPT_UNKNOWN_NAME, "did you mean \"retract\""), "");
  expect_invalid(define({}), "count is 0");
  expect_invalid(define({"retract"}), "no \"project\"");
  expect_invalid(define({"project"}), "no way to move");
  expect_invalid(define({"project", "project"}), "twice");
  expect_invalid(define({"project", nullptr}), "operations[1] is NULL");
  expect_invalid(define({"project", "exp", "inner"}), "needs \"gradient\"");
  expect_invalid(define({"project", "exp", "distance"}), "needs \"log\"");
  expect_invalid(define({"project", "exp"}, -3), "-3");
  expect_invalid(define({"project", "exp"}, 3, 7), "dimension is 7");
  expect_invalid(define({"project", "exp"}, 3, 2, 32), "properties is 32");
  expect_invalid(define({"project", "exp"}, 1, 2, RMOPT_MANIFOLD_ORTHONORMAL_COLUMNS), "cols <= rows");
  callbacks[1] = nullptr;
  expect_invalid(define({"project", "exp"}), "callbacks[1]");
}

}  // namespace
}  // namespace fixtures
