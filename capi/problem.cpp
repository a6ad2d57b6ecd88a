#include <rmopt/problem.h>

#include "capi/callback.hpp"
#include "capi/geometry_call.hpp"
#include "capi/map_handle.hpp"
#include "linalg/vector.hpp"
#include "problem/derivative_check.hpp"
#include "problem/objective.hpp"
#include "problem/sum_of_losses.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

Problem& replaceable(rmopt_problem* handle) {
  Problem& problem = unwrap(handle);
  if (!problem.is_model) return problem;
  fail(Status::kInvalidState, "the objective of a model cannot be changed; create a problem on its manifold instead");
}

// Hessians and preconditioners have the same signature.
std::function<bool(Point, ConstSpan, Span)> linear_map(const Callback<rmopt_hessian_fn>& callback) {
  if (!callback) return nullptr;
  return [callback](Point x, ConstSpan v, Span out) { return callback(x.values.data(), v.data(), zeroed(out)); };
}

rmopt_status check(int order, const rmopt_problem* handle, const double* x, Index size, Index seed, int32_t* passed,
                   double* slope, const char** verdict) {
  return query(passed, [&] {
    thread_local DerivativeCheck result;
    const Problem problem = unwrap(handle);  // A callback may change the original.
    Workspace::current().set_ranks(problem.manifold->ranks());
    result = check_derivative(problem, order, x != nullptr ? array_argument(x, size, "x") : ConstSpan(), seed);
    set_optional(slope, result.slope);
    set_optional(verdict, result.verdict.c_str());
    return result.passed;
  });
}

}  // namespace

rmopt_status rmopt_problem_create(const rmopt_manifold* manifold, rmopt_problem** out) {
  return create(out, [&] { return Problem(unwrap(manifold)); });
}

void rmopt_problem_destroy(rmopt_problem* problem) { delete problem; }

rmopt_status rmopt_problem_keep_alive(const rmopt_problem* problem, void* user, rmopt_release_fn release) {
  return keep_alive(problem, user, release);
}

rmopt_status rmopt_problem_get_manifold(const rmopt_problem* problem, rmopt_manifold** out) {
  return create(out, [&] { return unwrap(problem).manifold; });
}

rmopt_status rmopt_problem_set_objective(rmopt_problem* problem, rmopt_objective_fn objective, void* user) {
  return guard([&] {
    const auto callback = required_callback("objective", objective, user);
    const bool is_distributed = unwrap(problem).manifold->ranks() != nullptr;
    set_objective(replaceable(problem), [callback, is_distributed](Point x, double& cost, Span gradient) {
      Scratch scratch;
      // A rank with no rows could not tell whether the others were asked for the gradient, so all always are.
      if (is_distributed && gradient.empty()) gradient = scratch.vector(x.values.size() + 1);
      cost = kNaN;
      return callback(x.values.data(), &cost, zeroed(gradient));
    });
  });
}

rmopt_status rmopt_problem_set_batch_objective(rmopt_problem* problem, rmopt_batch_fn batch, int64_t sample_count,
                                               void* user) {
  return guard([&] {
    const auto callback = required_callback("batch objective", batch, user);
    require(sample_count >= 0 && sample_count <= INT32_MAX, "sample_count is ", sample_count, "; it must be from 1 to ",
            INT32_MAX, ", or 0 for an endless stream");
    if (SumOfLosses::of(replaceable(problem)) != nullptr) {
      fail(Status::kUnsupported,
           "a problem takes residuals or a batch objective, not both; add their cost to the batch");
    }
    replaceable(problem).batch_objective = [callback](Point x, BasicSpan<const Index> samples, double& cost,
                                                      Span gradient) {
      cost = kNaN;
      return callback(x.values.data(), samples.data(), samples.size(), &cost, zeroed(gradient));
    };
    unwrap(problem).sample_count = sample_count;
  });
}

rmopt_status rmopt_problem_set_hessian(rmopt_problem* problem, rmopt_hessian_fn hessian, void* user) {
  return guard([&] { unwrap(problem).hessian = linear_map({"Hessian", hessian, user}); });
}

rmopt_status rmopt_problem_set_preconditioner(rmopt_problem* problem, rmopt_preconditioner_fn preconditioner,
                                              void* user) {
  return guard([&] { unwrap(problem).preconditioner = linear_map({"preconditioner", preconditioner, user}); });
}

rmopt_status rmopt_problem_set_riemannian_derivatives(rmopt_problem* problem, int32_t riemannian) {
  return guard([&] {
    require(riemannian == 0 || riemannian == 1, "riemannian is ", riemannian, "; it must be 0 or 1");
    replaceable(problem).riemannian_derivatives = riemannian == 1;
    update_residuals(unwrap(problem));
  });
}

rmopt_status rmopt_problem_add_term(rmopt_problem* problem, int64_t block, const rmopt_term* term,
                                    const rmopt_operator* op) {
  return guard([&] { unwrap(problem).add_term(block, unwrap(term), op != nullptr ? unwrap(op) : nullptr); });
}

rmopt_status rmopt_problem_add_mapped_term(rmopt_problem* problem, int64_t block, const rmopt_term* term,
                                           const rmopt_map* map) {
  return guard([&] { unwrap(problem).add_mapped_term(block, unwrap(term), unwrap(map)); });
}

rmopt_status rmopt_problem_set_constraint(rmopt_problem* problem, int64_t block, const rmopt_constraint* constraint) {
  return guard([&] { unwrap(problem).set_constraint(block, unwrap(constraint)); });
}

rmopt_status rmopt_problem_set_reference(rmopt_problem* problem, const rmopt_reference* reference) {
  return guard([&] { unwrap(problem).set_reference(unwrap(reference)); });
}

rmopt_status rmopt_problem_evaluate(const rmopt_problem* problem, const double* x, int64_t size, double* cost,
                                    double* gradient) {
  return query(cost, [&] {
    const Problem snapshot = unwrap(problem);
    if (!snapshot.has_exact_objective()) fail(Status::kUnsupported, "an endless stream of samples cannot be summed");
    GeometryCall call(*snapshot.manifold, size);
    Iterate at(*snapshot.manifold);
    copy(call.point(x, "x"), at.rewrite());
    Objective objective(snapshot);
    // To a solver, a cost of minus infinity is an answer whatever its gradient.
    if (!(gradient != nullptr ? objective.evaluate(at) && all_finite(at.euclidean_gradient)
                              : objective.evaluate_cost(at))) {
      fail(Status::kNumericalFailure, "the objective has no value, or no finite gradient, at x");
    }
    if (gradient != nullptr) copy(at.euclidean_gradient, {gradient, size});
    return at.cost;
  });
}

rmopt_status rmopt_problem_check_gradient(const rmopt_problem* problem, const double* x, int64_t size, int64_t seed,
                                          int32_t* passed, double* slope, const char** verdict) {
  return check(1, problem, x, size, seed, passed, slope, verdict);
}

rmopt_status rmopt_problem_check_hessian(const rmopt_problem* problem, const double* x, int64_t size, int64_t seed,
                                         int32_t* passed, double* slope, const char** verdict) {
  return check(2, problem, x, size, seed, passed, slope, verdict);
}
