// A fault at each call of each kind of callback, and at each allocation, in problems that have a user's own parts.
#include <cmath>

#include "fixtures/algorithms.hpp"
#include "fixtures/allocations.hpp"

namespace {

using namespace fixtures;

constexpr int kSize = 4;
constexpr double kWeight = 0.3;
constexpr double kRadius = 0.5;

enum Part { kOwnTerm, kOwnOperator, kOwnConstraint, kOwnReference, kOwnManifold, kHessian, kPreconditioner, kParts };

// Counts the calls of all the callbacks together, and spoils one.
struct Saboteur {
  static int32_t end(void* user, double* output) {
    Saboteur& self = *static_cast<Saboteur*>(user);
    if (++self.calls != self.doomed) return RMOPT_CONTINUE;
    if (self.code == RMOPT_CONTINUE) *output = self.value;
    return self.code;
  }

  int32_t code = RMOPT_CONTINUE;
  double value = 0;
  int doomed = 0;
  int calls = 0;
};

double square(const double* x) { return x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3]; }

int32_t objective(const double* x, double* cost, double* gradient, void* user) {
  *cost = 0;
  for (int i = 0; i < kSize; ++i) {
    *cost += std::pow(5, i) * (x[i] - 1) * (x[i] - 1) / 2;
    if (gradient != nullptr) gradient[i] = std::pow(5, i) * (x[i] - 1);
  }
  return Saboteur::end(user, cost);
}

int32_t batch(const double* x, const int64_t*, int64_t, double* cost, double* gradient, void* user) {
  return objective(x, cost, gradient, user);
}

template <int Power>
int32_t times_curvature(const double*, const double* v, double* out, void* user) {
  for (int i = 0; i < kSize; ++i) out[i] = std::pow(5, Power * i) * v[i];
  return Saboteur::end(user, out);
}

int32_t l1_value(const double* y, int64_t size, double* value, void* user) {
  *value = 0;
  for (int64_t i = 0; i < size; ++i) *value += kWeight * std::abs(y[i]);
  return Saboteur::end(user, value);
}

int32_t l1_prox(const double* y, int64_t size, double step, double* out, void* user) {
  for (int64_t i = 0; i < size; ++i) out[i] = y[i] - std::clamp(y[i], -step * kWeight, step * kWeight);
  return Saboteur::end(user, out);
}

int32_t reverse(const double* in, double* out, void* user) {
  std::reverse_copy(in, in + kSize, out);
  return Saboteur::end(user, out);
}

int32_t outside_ball(const double* x, double* violation, void* user) {
  *violation = std::sqrt(square(x)) / kRadius - 1;
  return Saboteur::end(user, violation);
}

int32_t onto_ball(const double* x, double* out, void* user) {
  for (int i = 0; i < kSize; ++i) out[i] = x[i] * std::min(1.0, kRadius / std::sqrt(square(x)));
  return Saboteur::end(user, out);
}

int32_t quartic(const double* x, int64_t, double* value, double* gradient, void* user) {
  *value = square(x) * square(x) / 4 + square(x) / 2;
  for (int i = 0; gradient != nullptr && i < kSize; ++i) gradient[i] = (square(x) + 1) * x[i];
  return Saboteur::end(user, value);
}

int32_t onto_tangents(const double* const* in, double* out, void* user) {
  double along = 0;
  for (int i = 0; i < kSize; ++i) along += in[0][i] * in[1][i];
  for (int i = 0; i < kSize; ++i) out[i] = in[1][i] - along * in[0][i];
  return Saboteur::end(user, out);
}

int32_t onto_sphere(const double* const* in, double* out, void* user) {
  for (int i = 0; i < kSize; ++i) out[i] = in[0][i] / std::sqrt(square(in[0]));
  return Saboteur::end(user, out);
}

Manifold manifold_with(Part part, Saboteur* user) {
  static constexpr const char* kOperations[] = {"project", "nearest_point"};
  static constexpr rmopt_geometry_fn kCallbacks[] = {onto_tangents, onto_sphere};
  if (part == kOwnConstraint) return Manifold(rmopt_manifold_euclidean, kSize, 1);
  if (part != kOwnManifold) return Manifold(rmopt_manifold_sphere, kSize);
  return Manifold(rmopt_manifold_custom, "Ball", kSize, 1, kSize - 1, 0, kOperations, kCallbacks, 2, user);
}

Problem problem_with(Part part, Saboteur* user) {
  Problem problem(manifold_with(part, user));
  ok(rmopt_problem_set_objective(problem, objective, user));
  ok(rmopt_problem_set_batch_objective(problem, batch, 4, user));
  const Handle<rmopt_term> term(rmopt_term_destroy, rmopt_term_custom, l1_value, l1_prox, 0.0, user);
  const Handle<rmopt_operator> map(rmopt_operator_destroy, rmopt_operator_custom, reverse, reverse, kSize, kSize, 0.0,
                                   user);
  const Handle<rmopt_constraint> set(rmopt_constraint_destroy, rmopt_constraint_custom, outside_ball, onto_ball,
                                     nullptr, user);
  const Handle<rmopt_reference> reference(rmopt_reference_destroy, rmopt_reference_custom, quartic, nullptr, user);
  if (part == kOwnTerm) ok(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, nullptr));
  if (part == kOwnOperator) ok(rmopt_problem_add_term(problem, RMOPT_WHOLE_POINT, term, map));
  if (part == kOwnConstraint) ok(rmopt_problem_set_constraint(problem, RMOPT_WHOLE_POINT, set));
  if (part == kOwnReference) ok(rmopt_problem_set_reference(problem, reference));
  if (part == kHessian) ok(rmopt_problem_set_hessian(problem, times_curvature<1>, user));
  if (part == kPreconditioner) ok(rmopt_problem_set_preconditioner(problem, times_curvature<-1>, user));
  return problem;
}

class Faults : public AlgorithmSuite {
 protected:
  // Calls body(part, problem) for each part that the algorithm takes.
  void for_each_part(const std::function<void(Part, const Problem&)>& body) {
    for (int part = 0; part < kParts; ++part) {
      SCOPED_TRACE(testing::Message() << "part " << part);
      saboteur_ = {};
      const Problem problem = problem_with(static_cast<Part>(part), &saboteur_);
      if (solver_for(problem)) body(static_cast<Part>(part), problem);
    }
  }

  static rmopt_status short_run(rmopt_solver* solver, Part part, int32_t* reason) {
    const double entry = part == kOwnConstraint ? 0.1 : 0.5;
    const std::array<double, kSize> start{entry, -entry, entry, -entry};
    rmopt_status status = rmopt_solver_set_int(solver, "max_iterations", 3);
    if (status == RMOPT_OK) status = rmopt_solver_start(solver, start.data(), kSize);
    return status == RMOPT_OK ? rmopt_solver_run(solver, reason) : status;
  }

  static void expect_feasible_point_if_started(const rmopt_solver* solver, Part part) {
    std::array<double, kSize> x{};
    if (rmopt_solver_get_point(solver, x.data(), kSize) == RMOPT_INVALID_STATE) return;
    const double length = std::sqrt(square(x.data()));
    EXPECT_LT(part == kOwnConstraint ? length - kRadius : std::abs(length - 1), 1e-11);
  }

  Saboteur saboteur_;
};

TEST_P(Faults, AnyCallbackMayFailStopOrGiveABadNumberAtAnyCall) {
  for_each_part([&](Part part, const Problem& problem) {
    const Solver clean(problem, GetParam());
    saboteur_ = {};
    ok(short_run(clean, part, nullptr));
    const int calls = saboteur_.calls;
    for (const Saboteur& fault : {Saboteur{-1}, Saboteur{RMOPT_STOP}, Saboteur{RMOPT_UNDEFINED},
                                  Saboteur{RMOPT_CONTINUE, NAN}, Saboteur{RMOPT_CONTINUE, HUGE_VAL}}) {
      // Inner solvers make thousands of calls that are all alike, so the later ones are thinned out.
      for (int doomed = 1; doomed <= calls; doomed += 1 + doomed / 100) {
        SCOPED_TRACE(testing::Message() << "code " << fault.code << ", value " << fault.value << ", call " << doomed);
        saboteur_ = {};
        const Solver solver(problem, GetParam());
        saboteur_ = {fault.code, fault.value, doomed};
        int32_t reason = RMOPT_RUNNING;
        const rmopt_status status = short_run(solver, part, &reason);
        ASSERT_NE(status, RMOPT_INTERNAL_ERROR) << rmopt_last_error();
        if (fault.code == -1 || fault.code == RMOPT_STOP) {
          ASSERT_EQ(saboteur_.calls, doomed);
          ASSERT_TRUE(status == RMOPT_CALLBACK_FAILED || (fault.code == RMOPT_STOP && reason == RMOPT_USER_STOP));
        }
        if (reason == RMOPT_CONVERGED) {
          ASSERT_NEAR(solver["cost"], clean["cost"], 1e-6);
        }
        expect_feasible_point_if_started(solver, part);
        if (HasFailure()) return;
      }
    }
  });
}

TEST_P(Faults, AnyAllocationMayFail) {
  for_each_part([&](Part part, const Problem& problem) {
    const std::string name = GetParam();
    rmopt_status status = RMOPT_OUT_OF_MEMORY;
    for (int64_t k = 1; status == RMOPT_OUT_OF_MEMORY; ++k) {
      rmopt_solver* solver = nullptr;
      fail_allocation(k);
      status = rmopt_solver_create(problem, name.c_str(), &solver);
      if (status == RMOPT_OK) status = short_run(solver, part, nullptr);
      fail_allocation(0);
      if (solver != nullptr) expect_feasible_point_if_started(solver, part);
      rmopt_solver_destroy(solver);
    }
    EXPECT_EQ(status, RMOPT_OK) << rmopt_last_error();
  });
}

RMOPT_FOR_EVERY_ALGORITHM(Faults);

}  // namespace
