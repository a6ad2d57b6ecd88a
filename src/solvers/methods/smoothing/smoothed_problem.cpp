#include "solvers/methods/smoothing/smoothed_problem.hpp"

#include <algorithm>
#include <cmath>

#include "linalg/vector.hpp"
#include "support/error.hpp"

namespace rmopt {

SmoothedProblem::SmoothedProblem(Objective& objective, Envelope& envelope)
    : objective_(objective),
      envelope_(envelope),
      differences_(objective),
      problem_(objective.problem().manifold),
      point_(objective.manifold().size()),
      gradient_(objective.manifold().size()) {
  problem_.objective = [this](Point x, double& cost, Span gradient) { return evaluate(x, cost, gradient); };
  problem_.riemannian_derivatives = objective.problem().riemannian_derivatives;
}

// The gradient alone would say nothing at a minimum of f, which is a common start.
void SmoothedProblem::measure_scales(const Iterate& x) {
  if (objective_.terms().empty()) return;
  const Manifold& manifold = objective_.manifold();
  double force = x.gradient_norm;
  if (objective_.problem().has_smooth_part()) {
    Scratch scratch;
    const Span v = scratch.vector(manifold.size());
    const Span product = scratch.vector(manifold.size());
    Random random(0, kAlgorithmStream);
    manifold.random_tangent(random, x, v);
    if (differences_.hessian(x, v, product)) {
      force = std::max(force, manifold.norm(x, product) * objective_.length_scale(x));
    }
  }
  envelope_.scales().measure(x, force);
}

bool SmoothedProblem::is_at(Point x) const {
  return cost_ && std::equal(point_.begin(), point_.end(), x.values.begin());
}

void SmoothedProblem::visit(const Iterate& x) {
  if (!is_at(x)) {
    envelope_.forget();
    copy(x.values(), point_);
    copy(x.euclidean_gradient, gradient_);
    cost_ = x.smooth_cost;
  }
  if (!envelope_.is_current()) envelope_.evaluate(point_);
}

bool SmoothedProblem::resolves_terms(const Iterate& x, double threshold) {
  visit(x);
  if (envelope_.rounding_force() <= threshold) return true;
  measure_scales(x);
  return envelope_.rounding_force() <= 1e-8 * std::max(envelope_.scales().largest_force(), envelope_.force_scale());
}

bool SmoothedProblem::visit_point(Point x) {
  if (!is_at(x)) {
    envelope_.forget();
    cost_.reset();
    double cost = kNaN;
    if (!objective_.evaluate_smooth(x, cost, gradient_)) return false;
    copy(x.values, point_);
    cost_ = cost;
  }
  if (!envelope_.is_current()) envelope_.evaluate(point_);
  return true;
}

bool SmoothedProblem::evaluate(Point x, double& cost, Span gradient) {
  if (!visit_point(x)) return false;
  cost = *cost_ + envelope_.value();
  if (gradient.empty()) return true;
  ConstSpan of_terms = envelope_.gradient();
  if (problem_.riemannian_derivatives) {
    objective_.manifold().gradient(x, of_terms, gradient);
    of_terms = gradient;
  }
  combine(1, gradient_, 1, of_terms, gradient);
  return true;
}

void SmoothedProblem::adopt(Point point, Iterate& x) {
  copy(point, x.rewrite());
  if (visit_point(point)) {
    x.smooth_cost = *cost_;
    x.cost = *cost_ + envelope_.term_cost(x.violation);
    copy(gradient_, x.euclidean_gradient);
    x.known = Iterate::Known::kEuclideanGradient;
    if (objective_.evaluate(x)) return;
  }
  fail(Status::kNumericalFailure, "the objective has no value at a point where it had one; it must depend on x alone");
}

}  // namespace rmopt
