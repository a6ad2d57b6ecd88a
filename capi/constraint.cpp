#include <rmopt/constraint.h>

#include "capi/callback.hpp"
#include "capi/geometry_call.hpp"
#include "linalg/vector.hpp"
#include "manifolds/point_storage.hpp"
#include "parts/constraints/constraint_sets.hpp"
#include "solvers/methods/conditional_gradient/user_oracles.hpp"
#include "support/arguments.hpp"
#include "support/constants.hpp"

using namespace rmopt;
using namespace rmopt::capi;

namespace {

UserOracles::Function oracle_function(const Callback<rmopt_oracle_fn>& callback) {
  if (!callback) return nullptr;
  return [callback](ConstSpan x, ConstSpan gradient, Span y) { return callback(x.data(), gradient.data(), zeroed(y)); };
}

void require_offer(bool offers, const Constraint& set, std::string_view operation) {
  if (!offers) fail(Status::kUnsupported, "this ", set.name(), " constraint has no ", operation);
}

}  // namespace

rmopt_status rmopt_constraint_ball(const double* center, int64_t size, double radius, rmopt_constraint** out) {
  return create(out, [&] { return ball_constraint(array_argument(center, size, "center"), radius); });
}

rmopt_status rmopt_constraint_box(const double* lower, const double* upper, int64_t size, rmopt_constraint** out) {
  return create(out, [&] {
    positive_size("size", size);
    return box_constraint({lower, lower != nullptr ? size : 0}, {upper, upper != nullptr ? size : 0});
  });
}

rmopt_status rmopt_constraint_simplex(double total, rmopt_constraint** out) {
  return create(out, [&] { return simplex_constraint(total); });
}

rmopt_status rmopt_constraint_l1_ball(double radius, rmopt_constraint** out) {
  return create(out, [&] { return l1_ball_constraint(radius); });
}

rmopt_status rmopt_constraint_custom(rmopt_violation_fn violation, rmopt_projection_fn projection,
                                     rmopt_oracle_fn oracle, void* user, rmopt_constraint** out) {
  return create(out, [&] {
    ConstraintFunctions functions;
    functions.violation = [callback = required_callback("violation", violation, user)](ConstSpan x) {
      double outside = kNaN;
      return callback(x.data(), &outside) ? outside : kInfinity;
    };
    if (const Callback<rmopt_projection_fn> callback{"projection", projection, user}) {
      functions.project = [callback](ConstSpan x, Span y) { return callback(x.data(), zeroed(y)); };
    }
    functions.linear_oracle = oracle_function({"linear oracle", oracle, user});
    return custom_constraint(std::move(functions));
  });
}

void rmopt_constraint_destroy(rmopt_constraint* constraint) { delete constraint; }

rmopt_status rmopt_constraint_keep_alive(const rmopt_constraint* constraint, void* user, rmopt_release_fn release) {
  return keep_alive(constraint, user, release);
}

rmopt_status rmopt_constraint_violation(const rmopt_constraint* constraint, const rmopt_manifold* manifold,
                                        const double* x, int64_t size, double* violation) {
  return query(violation, [&] {
    GeometryCall call(*unwrap(manifold), size);
    return unwrap(constraint)->on(unwrap(manifold))->violation(call.point(x, "x"));
  });
}

rmopt_status rmopt_constraint_project(const rmopt_constraint* constraint, const rmopt_manifold* manifold,
                                      const double* x, int64_t size, double* nearest) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Span out = array_argument(nearest, size, "nearest");
    const ConstraintPtr set = unwrap(constraint)->on(unwrap(manifold));
    require_offer(set->has_projection(), *set, "projection");
    PointBuffer y(*unwrap(manifold));
    copy(call.point(x, "x"), y.writable());
    if (!set->project(y.writable())) {
      fail(Status::kNumericalFailure, "the ", set->name(), " constraint has no point that is nearest to x");
    }
    copy(y.values(), out);
  });
}

rmopt_status rmopt_constraint_linear_oracle(const rmopt_constraint* constraint, const rmopt_manifold* manifold,
                                            const double* x, const double* gradient, int64_t size, double* y) {
  return guard([&] {
    GeometryCall call(*unwrap(manifold), size);
    const Span out = array_argument(y, size, "y");
    const ConstraintPtr set = unwrap(constraint)->on(unwrap(manifold));
    require_offer(set->has_linear_oracle(), *set, "linear oracle");
    PointBuffer answer(*unwrap(manifold));
    const Point at = call.point(x, "x");
    if (!set->linear_oracle(at, call.tangent(at, gradient, "gradient"), answer.writable())) {
      fail(Status::kNumericalFailure, "the subproblem is unbounded: the ", set->name(),
           " constraint has no end against the gradient");
    }
    copy(answer.values(), out);
  });
}

rmopt_status rmopt_problem_set_oracle(rmopt_problem* problem, int64_t block, rmopt_oracle_fn oracle, void* user) {
  return guard([&] {
    Problem& described = unwrap(problem);
    const Manifold* factor = described.manifold->block(block).manifold;
    const Index key = factor == described.manifold.get() ? kWholePoint : block;
    const auto* earlier = described.extension<UserOracles>();
    auto oracles = earlier != nullptr ? std::make_shared<UserOracles>(*earlier) : std::make_shared<UserOracles>();
    oracles->of_block.erase(key);
    if (oracle != nullptr) oracles->of_block[key] = oracle_function({"oracle", oracle, user});
    described.set_extension<UserOracles>(std::move(oracles));
  });
}
