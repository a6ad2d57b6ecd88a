// Problems: see rmopt/problem.h, and rmopt/block_mm.h for the setters of blocks.
#pragma once

#include <rmopt/cpp/constraint.hpp>
#include <rmopt/cpp/map.hpp>
#include <rmopt/cpp/mirror_map.hpp>
#include <rmopt/cpp/operator.hpp>
#include <rmopt/cpp/term.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace rmopt {
inline namespace v1 {

/// Returns f(x), and writes its Euclidean gradient unless that span is empty.
using Objective = Callback<Value(ConstSpan x, Span gradient)>;
/// The same for the mean over the listed samples.
using BatchObjective = Callback<Value(ConstSpan x, IndexSpan samples, Span gradient)>;
using Hessian = Callback<Reply(ConstSpan x, ConstSpan direction, Span product)>;
using Preconditioner = Callback<Reply(ConstSpan x, ConstSpan tangent, Span result)>;

/// In these two, x is the whole point and the output has the size of the block.
using BlockUpdate = Callback<Reply(ConstSpan x, double lambda, Span updated)>;
using LinearSurrogate = Callback<Reply(ConstSpan x, Span r)>;
/// Returns the weight lambda of a sweep.
using Schedule = Callback<Value(Index sweep)>;

namespace detail {

inline auto objective_body(const Objective& objective, Index size, Index gradient_size) {
  return [objective, size, gradient_size](const double* x, double* cost, double* gradient) {
    return store(objective({x, size}, optional_output(gradient, gradient_size)), cost);
  };
}

}  // namespace detail

/// It can be moved but not copied. Any number of threads may use its const methods and make solvers from it. It holds
/// every callback that it was given, even a replaced one, until it and all of its solvers are gone. Where C takes NULL
/// to remove something, pass nullptr.
class Problem : public detail::Mutable<rmopt_problem, rmopt_problem_keep_alive> {
 public:
  explicit Problem(const Manifold& manifold)
      : Problem(detail::query<CType*>(rmopt_problem_create, manifold.handle())) {}
  Problem(const Manifold& manifold, const Objective& objective) : Problem(manifold) { set_objective(objective); }
  /// Takes over a handle from the C API.
  explicit Problem(rmopt_problem* owned) : Handle(owned, rmopt_problem_destroy) {}

  Manifold manifold() const { return detail::create<Manifold>(rmopt_problem_get_manifold, handle()); }

  Problem& set_objective(const Objective& objective) {
    return attach(rmopt_problem_set_objective, objective, detail::objective_body(objective, size(), size()));
  }

  /// A `sample_count` of 0 is an endless stream.
  Problem& set_batch_objective(const BatchObjective& batch, Index sample_count) {
    const detail::Closure closure(
        [batch, n = size()](const double* x, const Index* samples, Index count, double* cost, double* gradient) {
          return detail::store(batch({x, n}, {samples, count}, detail::optional_output(gradient, n)), cost);
        });
    keep_alive(closure);
    return change(rmopt_problem_set_batch_objective, closure.function(batch), sample_count, closure.user());
  }

  Problem& set_hessian(const Hessian& hessian) { return attach_map(rmopt_problem_set_hessian, hessian); }
  Problem& set_preconditioner(const Preconditioner& preconditioner) {
    return attach_map(rmopt_problem_set_preconditioner, preconditioner);
  }
  Problem& set_riemannian_derivatives(bool riemannian) {
    return change(rmopt_problem_set_riemannian_derivatives, riemannian);
  }
  /// The objective is then asked for the cost alone.
  Problem& set_differences(bool differences) { return change(rmopt_problem_set_differences, differences); }

  /// Adds h(A x). With no block it is on the whole point, and with no operator A is the identity.
  Problem& add_term(const Term& term) { return add_term(kWholePoint, term); }
  Problem& add_term(const Term& term, const Operator& op) { return add_term(kWholePoint, term, op); }
  Problem& add_term(Index block, const Term& term) {
    return change(rmopt_problem_add_term, block, term.handle(), nullptr);
  }
  Problem& add_term(Index block, const Term& term, const Operator& op) {
    return change(rmopt_problem_add_term, block, term.handle(), op.handle());
  }

  /// Adds h(c(x)). With terms::box, that is nonlinear equations and inequalities.
  Problem& add_term(const Term& term, const SmoothMap& map) { return add_term(kWholePoint, term, map); }
  Problem& add_term(Index block, const Term& term, const SmoothMap& map) {
    return change(rmopt_problem_add_mapped_term, block, term.handle(), map.handle());
  }

  /// Adds the cost of the residuals c(x) to f. With no block, x is the whole point.
  Problem& add_residuals(const SmoothMap& map, const Loss& loss = {}) { return add_residuals(kWholePoint, map, loss); }
  Problem& add_residuals(Index block, const SmoothMap& map, const Loss& loss = {}) {
    return change(rmopt_problem_add_residuals, block, map.handle(), std::string_view(loss.name), loss.scale,
                  loss.group_size);
  }

  Problem& set_constraint(const Constraint& constraint) { return set_constraint(kWholePoint, constraint); }
  Problem& set_constraint(Index block, const Constraint& constraint) {
    return change(rmopt_problem_set_constraint, block, constraint.handle_for(size(block)));
  }

  Problem& set_oracle(const Oracle& oracle) { return set_oracle(kWholePoint, oracle); }
  Problem& set_oracle(Index block, const Oracle& oracle) {
    return attach(rmopt_problem_set_oracle, oracle, detail::oracle_body(oracle, size(block)), block);
  }

  Problem& set_reference(const Reference& reference) { return change(rmopt_problem_set_reference, reference.handle()); }
  Problem& set_mirror_map(const MirrorMap& map) { return change(rmopt_problem_set_mirror_map, map.handle()); }
  Problem& set_mirror_map(std::nullptr_t) { return change(rmopt_problem_set_mirror_map, nullptr); }

  /// The objective gets the whole point, and writes the gradient of the block alone.
  Problem& set_block_objective(Index block, const Objective& objective) {
    return attach(rmopt_problem_set_block_objective, objective, detail::objective_body(objective, size(), size(block)),
                  block);
  }

  Problem& set_block_surrogate(Index block, std::string_view name) {
    return change(rmopt_problem_set_block_surrogate, block, name);
  }

  Problem& set_block_linear_surrogate(Index block, const LinearSurrogate& surrogate) {
    const auto body = [surrogate, n = size(), m = size(block)](const double* x, double* r) {
      return surrogate({x, n}, {r, m});
    };
    return attach(rmopt_problem_set_block_linear_surrogate, surrogate, body, block);
  }

  Problem& set_block_update(Index block, const BlockUpdate& update) {
    const auto body = [update, n = size(), m = size(block)](const double* x, double lambda, double* updated) {
      return update({x, n}, lambda, {updated, m});
    };
    return attach(rmopt_problem_set_block_update, update, body, block);
  }

  Problem& set_block_lambda(Index block, double lambda, double decay = 1) {
    return change(rmopt_problem_set_block_lambda, block, lambda, decay);
  }

  Problem& set_block_schedule(Index block, const Schedule& schedule) {
    const auto body = [schedule](Index sweep, double* lambda) { return detail::store(schedule(sweep), lambda); };
    return attach(rmopt_problem_set_block_schedule, schedule, body, block);
  }

  /// The whole objective at x, and the Euclidean gradient of f unless that span is empty.
  double evaluate(ConstSpan x, Span gradient = {}) const {
    double cost = 0;
    detail::call(rmopt_problem_evaluate, handle(), x, x.size(), &cost,
                 detail::shaped_or_empty("gradient", gradient, {x.size()}));
    return cost;
  }

  /// The covariance of the listed doubles of a least-squares estimate x.
  [[nodiscard]] Vector covariance(ConstSpan x, IndexSpan indices, bool estimate_variance = true) const {
    return detail::filled(indices.size() * indices.size(), [&](Span out) {
      detail::call(rmopt_problem_covariance, handle(), x, x.size(), indices, indices.size(), estimate_variance, out);
    });
  }

  /// The least eigenvalue of the Riemannian Hessian of f at x, and an eigenvector unless that span is empty.
  double least_eigenvalue(ConstSpan x, Span direction = {}, Index seed = 0) const {
    double eigenvalue = 0;
    detail::call(rmopt_problem_least_eigenvalue, handle(), x, x.size(), seed, &eigenvalue,
                 detail::shaped_or_empty("direction", direction, {x.size()}));
    return eigenvalue;
  }

  /// Compare the derivatives with the cost, at a random point or at x.
  DerivativeCheck check_gradient(Index seed = 0) const { return check(rmopt_problem_check_gradient, nullptr, 0, seed); }
  DerivativeCheck check_hessian(Index seed = 0) const { return check(rmopt_problem_check_hessian, nullptr, 0, seed); }
  DerivativeCheck check_gradient(ConstSpan x, Index seed = 0) const {
    return check(rmopt_problem_check_gradient, detail::never_null(x), x.size(), seed);
  }
  DerivativeCheck check_hessian(ConstSpan x, Index seed = 0) const {
    return check(rmopt_problem_check_hessian, detail::never_null(x), x.size(), seed);
  }

 private:
  Index size(Index block = kWholePoint) const {
    return block == kWholePoint ? manifold().size() : manifold().block_range(block).size;
  }

  template <class Setter, class... Arguments>
  Problem& change(Setter setter, Arguments... arguments) {
    detail::call(setter, handle(), arguments...);
    return *this;
  }

  // The closure is tied first, so that no failure can leave the problem with a pointer to nothing.
  template <class Setter, class Signature, class Body, class... Block>
  Problem& attach(Setter setter, const Callback<Signature>& callback, const Body& body, Block... block) {
    const detail::Closure closure(body);
    keep_alive(closure);
    return change(setter, block..., closure.function(callback), closure.user());
  }

  template <class Setter>
  Problem& attach_map(Setter setter, const Hessian& map) {
    return attach(setter, map, [map, n = size()](const double* x, const double* v, double* out) {
      return map({x, n}, {v, n}, {out, n});
    });
  }

  template <class Function>
  DerivativeCheck check(Function function, const double* x, Index length, Index seed) const {
    std::int32_t passed = 0;
    double slope = 0;
    const char* verdict = detail::query<const char*>(function, handle(), x, length, seed, &passed, &slope);
    return {passed != 0, slope, verdict};
  }
};

}  // namespace v1
}  // namespace rmopt
